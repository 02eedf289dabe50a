"""The study's settings and parent distributions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from scipy import special

from surgemax.common.names import Parent, registry

PERIODS = (20, 50, 100)
PUBLISHED_PERIOD = 50  # the one that the paper's tables show
LOGIT_RANGE = 15

# Each parent as its upper-tail quantile function, which keeps its digits near probability 1.
PARENTS: dict[str, Callable[[np.ndarray], np.ndarray]] = registry(
    Parent,
    lambda tail: -np.log(tail),
    lambda tail: -special.stdtrit(5, tail),
    lambda tail: special.betainccinv(2, 5, tail),
)


@cache
def _quantile_spline(distribution: str) -> Callable[[np.ndarray], np.ndarray]:
    from scipy.interpolate import CubicSpline  # slow to import, and the tables need only constants

    logit = np.linspace(-LOGIT_RANGE, LOGIT_RANGE, 3001)
    return CubicSpline(logit, PARENTS[distribution](special.expit(logit)))


def fast_quantile(distribution: str, tail: np.ndarray) -> np.ndarray:
    """`PARENTS[distribution]` to nine digits, far faster than SciPy's t and beta quantiles."""
    logit = special.logit(tail)
    quantile = _quantile_spline(distribution)(logit.clip(-LOGIT_RANGE, LOGIT_RANGE))
    beyond = np.abs(logit) > LOGIT_RANGE
    quantile[beyond] = PARENTS[distribution](tail[beyond])
    return quantile


@dataclass(frozen=True)
class Setting:
    """One row of the paper's tables, for one parent."""

    distribution: str
    scenario: str
    blocks: int
    block_size: int
    pbm: float | None = None  # I and III: the probability that a block has gaps
    pm: float | None = None  # I and III: the expected share missing in such a block
    apm: float | None = None  # II: the mean probability that a value is missing

    def __str__(self) -> str:
        gaps = f"apm {self.apm}" if self.scenario == "II" else f"pbm {self.pbm}, pm {self.pm}"
        return (
            f"{self.distribution}, scenario {self.scenario}, "
            f"{self.blocks} blocks of {self.block_size}, {gaps}"
        )

    def true_levels(self, periods: Sequence[float]) -> np.ndarray:
        """The exact return levels of the maximum of a complete block."""
        tail = -np.expm1(np.log1p(-1 / np.asarray(periods, dtype=float)) / self.block_size)
        return PARENTS[self.distribution](tail)


def settings_for(distribution: str, blocks: int, grid: Mapping) -> list[Setting]:
    """The settings with this parent and number of blocks, from the config's `simulation` grid."""
    settings = []
    for scenario in grid["scenarios"]:
        if scenario == "II":
            for size, apm in product(grid["block_sizes_ii"], grid["apm"]):
                settings.append(Setting(distribution, scenario, blocks, size, apm=apm))
        else:
            for pm, pbm in product(grid["pm"], grid["pbm"]):
                settings.append(
                    Setting(distribution, scenario, blocks, grid["block_size"], pbm, pm)
                )
    return settings
