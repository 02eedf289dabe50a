"""Collect, per setting, the first replicates in which all of the paper's estimators converge."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.seeds import generator
from surgemax.extremes.blocks import Blocks, concatenate
from surgemax.extremes.estimators.fit import fit_blocks
from surgemax.extremes.estimators.registry import ESTIMATORS, PAPER_ESTIMATORS
from surgemax.extremes.solver.status import Status
from surgemax.paper.simulation.design import Setting
from surgemax.paper.simulation.mechanisms import draw_blocks

# Replicates are drawn, and seeded, in chunks of this size. Changing it changes the random numbers.
CHUNK = 250
ROUND_VALUES = 600_000  # maxima fitted together: enough to vectorise, little enough for memory
# A replicate is dropped at its first failure, so the likeliest to fail go first.
FITTING_ORDER = ("hard", "em", "soft_c", "soft_uc", "obs")
GIVE_UP_AFTER_DRAWS = 2000
GIVE_UP_BELOW_SHARE = 0.005


@dataclass
class Replicates:
    """One setting's accepted replicates and what was redrawn on the way."""

    setting: Setting
    seed: int
    levels: list[np.ndarray] = field(default_factory=list)  # (replicates, estimators, periods)
    accepted: int = 0
    drawn: int = 0
    redraws: Counter[tuple[str, Status]] = field(default_factory=Counter)
    _chunk: tuple[int, Blocks] | None = None

    def upcoming(self, count: int) -> Blocks:
        """The next `count` replicates of this setting's one seeded sequence."""
        first, last = self.drawn // CHUNK, (self.drawn + count - 1) // CHUNK
        skip = self.drawn - first * CHUNK
        chunks = [self._draw_chunk(number) for number in range(first, last + 1)]
        return concatenate(chunks).take(slice(skip, skip + count))

    def _draw_chunk(self, number: int) -> Blocks:
        if self._chunk is None or self._chunk[0] != number:
            rng = generator(self.seed, "simulation", self.setting, number)
            self._chunk = number, draw_blocks(self.setting, CHUNK, rng)
        return self._chunk[1]

    def likely_needed(self, wanted: int) -> int:
        """How many draws should bring the count to `wanted`, with a little to spare."""
        if not self.drawn:
            return wanted
        share, missing = max(self.accepted, 1) / self.drawn, wanted - self.accepted
        return math.ceil((missing + 2 * math.sqrt(missing * (1 - share))) / share)

    def record(self, levels: np.ndarray, status: np.ndarray, wanted: int) -> None:
        """Take fitted replicates in order, and ignore those after the last one wanted."""
        good = (status == Status.CONVERGED).all(axis=1)
        count = min(len(good), int(np.searchsorted(np.cumsum(good), wanted - self.accepted)) + 1)
        self.levels.append(levels[:count][good[:count]])
        for row in status[:count][~good[:count]]:
            culprit = int(np.flatnonzero(row)[0])
            self.redraws[FITTING_ORDER[culprit], Status(row[culprit])] += 1
        self.accepted += len(self.levels[-1])
        self.drawn += count
        hopeless = (
            self.drawn >= GIVE_UP_AFTER_DRAWS and self.accepted < GIVE_UP_BELOW_SHARE * self.drawn
        )
        if hopeless and self.accepted < wanted:
            (estimator, reason), _ = self.redraws.most_common(1)[0]
            raise SurgemaxError(
                f"Simulation setting ({self.setting}) cannot be filled: all five estimators "
                "converged "
                f"in {self.accepted} of {self.drawn} draws. The usual failure is `{estimator}`: "
                f"{reason.reason}. Under `simulation` in the config, raise `blocks` or lower the "
                "missingness."
            )


def collect_replicates(
    settings: Sequence[Setting],
    wanted: int,
    periods: Sequence[float],
    seed: int,
    enclose: bool,
    progress: Callable[[str], None] = lambda message: None,
) -> list[Replicates]:
    """Fill settings that share a number of blocks. They are fitted together only for speed."""
    everything = pending = [Replicates(setting, seed) for setting in settings]
    while pending:
        most = max(CHUNK, ROUND_VALUES // (len(pending) * settings[0].blocks))
        counts = [min(one.likely_needed(wanted), most) for one in pending]
        blocks = concatenate([one.upcoming(n) for one, n in zip(pending, counts, strict=True)])
        levels, status = _fit_all(blocks, periods, enclose)
        for one, end, count in zip(pending, np.cumsum(counts), counts, strict=True):
            one.record(levels[end - count : end], status[end - count : end], wanted)
        pending = [one for one in pending if one.accepted < wanted]
        progress(
            f"{sum(one.accepted for one in everything)} of {wanted * len(settings)} replicates"
        )
    return everything


def _fit_all(
    blocks: Blocks, periods: Sequence[float], enclose: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Levels in the order of `ESTIMATORS`, and statuses in `FITTING_ORDER`."""
    count = len(blocks.maxima)
    levels = np.full((count, len(ESTIMATORS), len(periods)), np.nan)
    status = np.zeros((count, len(FITTING_ORDER)), dtype=np.int8)
    alive = np.arange(count)
    for name in (*FITTING_ORDER, *(name for name in ESTIMATORS if name not in PAPER_ESTIMATORS)):
        fit = fit_blocks(blocks.take(alive), name, enclose)
        levels[alive, list(ESTIMATORS).index(name)] = fit.return_level(periods)
        if name in FITTING_ORDER:
            status[alive, FITTING_ORDER.index(name)] = fit.status
            alive = alive[fit.converged]
    return levels, status
