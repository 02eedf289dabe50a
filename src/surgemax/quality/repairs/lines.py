"""Straight lines drawn through gaps. The tide curves away from them, which makes a false surge."""

import numpy as np

from surgemax.quality.fault import robust_sd
from surgemax.quality.missingness.outages import find_outages
from surgemax.quality.repairs.rounding import FINEST, rounding
from surgemax.quality.screening.finding import Finding

ROUNDING_HOURS = 240
BIN, MOST_BINS = 0.001, 10_000  # m
CHANCE = 1e-8
FINE_SLACK = 1.4 * FINEST
STRAY_VALUES = 2  # at either end of a run, that are in line by chance
MAX_OFF_LINE = 0.6  # of the slack
FLANK_HOURS, MIN_TIDE_BESIDE = 12, 0.3  # with less of the tide on both sides, the gauge is dead
MIN_JUMP_SDS = 5


def find_straight_fills(level: np.ndarray, tide: np.ndarray) -> list[Finding]:
    """Runs of levels in line, where the sea would hardly have been."""
    drawn = [line for line in _lines(level, tide) if _has_tide_beside(level, tide, *line)]
    if not drawn:
        return []
    surge, found = level - tide, []
    jump = MIN_JUMP_SDS * robust_sd(np.diff(surge))
    for start, end in drawn:
        first = start if _is_filled(surge, start, 1, jump) else start + 1
        last = end if _is_filled(surge, end, -1, jump) else end - 1
        detail = f"{last - first + 1} hours lie on a straight line, as if a gap was filled"
        found.append(Finding(first, last, "straight_fill", "removed", detail))
    return found


def _lines(level: np.ndarray, tide: np.ndarray) -> list[tuple[int, int]]:
    step = rounding(level, ROUNDING_HOURS)[1:-1]
    bend, tidal_bend = np.diff(level, 2), np.diff(tide, 2)
    # Rounding bends a line by a step, and by a little more if feet were rounded again as metres.
    slack = np.where(step > FINE_SLACK, step + 2.1 * FINEST, FINE_SLACK)
    size, below = np.abs(bend), _bends_below(bend - tidal_bend)
    rounded = _unlikely_runs(size <= slack, tidal_bend, slack, below)
    lines = [line for run in rounded if (line := _line_within(level, *run, slack[run[0]]))]
    # A line may be finer than the record. Its levels then lie between those that the gauge gives.
    exact, taken = (size <= FINE_SLACK) & (step > FINE_SLACK), np.zeros(len(level), bool)
    for first, last in lines:
        taken[first + 1 : last] = True
    for first, last in _unlikely_runs(exact, tidal_bend, np.full(len(step), FINE_SLACK), below):
        near = level[max(first - ROUNDING_HOURS, 0) : last + ROUNDING_HOURS]
        alike = (np.abs(near - level[first + 1 : last, None]) <= FINE_SLACK).sum(axis=1)
        if np.median(alike) == 1 and not taken[first + 1 : last].any():
            lines += filter(None, [_line_within(level, first, last, FINE_SLACK)])
    return sorted(lines)


def _bends_below(bends: np.ndarray) -> np.ndarray:
    """How many bends lie below each bin's edge, from `-MOST_BINS` up. They go both ways alike."""
    bins = np.minimum(np.abs(bends[np.isfinite(bends)]) / BIN, MOST_BINS - 1).astype(int)
    counts = np.bincount(bins, minlength=MOST_BINS)
    return np.cumsum(np.concatenate([[0], counts[::-1], counts]))


def _unlikely_runs(
    straight: np.ndarray, tidal_bend: np.ndarray, slack: np.ndarray, below: np.ndarray
) -> list[tuple[int, int]]:
    """The ends of the runs in which the surge would have had to cancel the tide's every bend."""
    if not straight.any():
        return []
    starts, lengths = find_outages(straight)
    edges = tidal_bend[straight] + np.outer([-1, 1], slack[straight])
    low, high = below[np.clip(np.rint(edges / BIN).astype(int) + MOST_BINS, 0, 2 * MOST_BINS)]
    chance = np.maximum(high - low, 1) / below[-1]
    odds = np.add.reduceat(np.log(chance), np.cumsum(lengths) - lengths)
    unlikely = (odds <= np.log(CHANCE)) & (lengths > 1)
    return list(
        zip(starts[unlikely].tolist(), (starts + lengths + 1)[unlikely].tolist(), strict=True)
    )


def _line_within(level: np.ndarray, first: int, last: int, slack: float) -> tuple[int, int] | None:
    """The ends of a sloping line. A gentle curve also bends by less than the rounding each hour."""
    strays = range(STRAY_VALUES + 1)
    for early, late in sorted(((one, other) for one in strays for other in strays), key=sum):
        values = level[first + early : last - late + 1]
        if len(values) <= max(3, (last - first) * 2 // 3):
            continue
        hours = np.arange(len(values)) - (len(values) - 1) / 2
        off_line = values - hours * (hours @ values) / (hours @ hours)
        if np.ptp(off_line) <= 2 * MAX_OFF_LINE * slack:
            stuck = np.ptp(values) <= 2 * slack and 2 * np.count_nonzero(np.diff(values)) < len(
                values
            )
            return None if stuck else (first + early, last - late)
    return None


def _has_tide_beside(level: np.ndarray, tide: np.ndarray, first: int, last: int) -> bool:
    if last - first >= 2 * FLANK_HOURS and level[first] != level[last]:
        return True  # a dead gauge wanders, and draws no line this long
    for side in (slice(max(first - FLANK_HOURS, 0), first + 1), slice(last, last + FLANK_HOURS)):
        seen = np.isfinite(level[side])
        if np.ptp(level[side][seen]) > MIN_TIDE_BESIDE * np.ptp(tide[side][seen]):
            return True
    return False


def _is_filled(surge: np.ndarray, end: int, inwards: int, jump: float) -> bool:
    """A line's end is a true value, unless the gap was filled before the record was made hourly.

    The surge then jumps there out of a calm. In a storm the end may be its highest true value.
    """
    outside = surge[end::-inwards][1:3]
    if len(outside) < 2 or np.isnan(outside[0]):
        return True
    return bool(abs(surge[end] - outside[0]) > jump and abs(outside[0] - outside[1]) < jump / 2)
