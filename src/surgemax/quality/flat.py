"""Flat lines: a stuck gauge, whose residual is the tide upside down."""

import numpy as np

from surgemax.quality.fault import Fault, robust_sd
from surgemax.quality.missingness.outages import find_outages

MIN_VALUES = 3  # two equal values straddle many a high water
MIN_TIDE_MOVE = 0.3  # m
MIN_TIDE_MOVE_SDS = 12  # of the residual's change between values
LONG_RUN = 12  # values; suspect even where there is no tide to speak of
# A coarsely rounded, quiet gauge repeats itself. Calm spells make its repeats far from independent,
# hence odds this long.
LONG_RUN_CHANCE = 1e-18
MAX_SPACING_HOURS = 6


def find_flat_lines(level: np.ndarray, tide: np.ndarray) -> list[Fault]:
    """Runs of one repeated level. `size` is how far the predicted tide moved meanwhile."""
    rows = np.flatnonzero(np.isfinite(level))
    level, tide = level[rows], tide[rows]
    repeats = (np.diff(level) == 0) & (np.diff(rows) <= MAX_SPACING_HOURS)
    starts, lengths = find_outages(repeats)
    long_run = _implausible_length(lengths, len(rows))
    min_move = max(MIN_TIDE_MOVE, MIN_TIDE_MOVE_SDS * robust_sd(np.diff(level - tide)))
    faults = []
    enough = lengths + 1 >= MIN_VALUES
    for start, count in zip(starts[enough], lengths[enough] + 1, strict=True):
        move = float(np.ptp(tide[start : start + count]))
        if move >= min_move or count >= long_run:
            first, last = rows[start], rows[start + count - 1]
            detail = f"level stuck at {level[start]:.3f} m for {last - first + 1} hours"
            faults.append(Fault(first, last, move, detail))
    return faults


def _implausible_length(repeat_runs: np.ndarray, values: int) -> float:
    """The run length that rounding cannot explain. Long runs count as short ones in judging it."""
    repeats = np.minimum(repeat_runs, LONG_RUN).sum()
    changes = values - repeat_runs.sum()
    chance = (repeats + 1) / (repeats + changes + 2)
    return max(LONG_RUN, np.log(LONG_RUN_CHANCE) / np.log(chance))
