"""A sensor's ceiling: many separate high waters stop at one level, and none passes it."""

import numpy as np
from scipy.special import bdtrc

from surgemax.quality.repairs.rounding import rounding
from surgemax.quality.screening.finding import Finding, runs
from surgemax.quality.steps import YEAR_VALUES

BANDS = (
    0.0001,
    0.008,
    0.016,
    0.035,
)  # m; a sensor at its limit repeats a value, or wavers about it
BELOW, FEWEST_UNDER = 0.25, 6  # m and values under the top, that show how thick the sea's own lie
SEPARATE_HOURS = 6
FEWEST_TIDES, FEWEST_HOURS = 2, 4
AROUND, MOST_SAMPLED = (
    np.arange(-120, 120),
    20,
)  # hours about a touch, and touches, for its rounding
PILED_UP = 2.5
CHANCE, CHANCE_IF_PASSED = 1e-5, 1e-7  # a level that other years pass is one of many that are tried
MAX_LEAP_SHARE = 0.5  # of the touches; a code for a missing value is not reached by the sea
LEAP = 0.5  # m in an hour, beyond the tide's own rise


def find_ceilings(level: np.ndarray, tide: np.ndarray, spikes: np.ndarray) -> list[Finding]:
    """The hours at a ceiling, which may hold for only some years. `spikes` may pass it."""
    level = np.where(spikes, np.nan, level)
    tops = np.fmax.reduceat(level, np.arange(0, len(level), YEAR_VALUES))
    high = np.flatnonzero(level >= np.fmin.reduce(tops) - BELOW)
    found: list[Finding] = []
    clipped, values = np.zeros(len(level), bool), level[high]
    for year in np.argsort(-tops)[: np.isfinite(tops).sum()].tolist():
        top, start = tops[year], year * YEAR_VALUES
        peak = start + int((level[start : start + YEAR_VALUES] == top).argmax())
        # The time around this peak in which nothing was higher.
        higher = np.concatenate([[-1], np.flatnonzero(values > top), [len(high)]])
        after = np.searchsorted(higher, np.searchsorted(high, peak))
        era = high[higher[after - 1] + 1 : higher[after]]
        chance = CHANCE if len(era) == len(high) else CHANCE_IF_PASSED
        if not clipped[peak] and len(touches := _touches(level, tide, era, top, chance)):
            clipped[touches] = True
            limit = np.median(level[touches])
            detail = f"the level stops at {limit:.2f} m on the record's zero, as a sensor may"
            found += [
                Finding(rows.start, rows.stop - 1, "ceiling", "bounded", detail)
                for rows in runs(clipped[touches[0] : touches[-1] + 1], touches[0])
            ]
    return found


def _touches(
    level: np.ndarray, tide: np.ndarray, era: np.ndarray, top: float, best: float
) -> np.ndarray:
    """The era's hours at its top level, if they lie far thicker than the next highest do."""
    depth, found = top - level[era], era[:0]
    for band in BANDS:
        touches = era[depth <= band]
        if len(touches) < FEWEST_HOURS:
            continue
        arrivals = touches[np.diff(touches, prepend=-np.inf) > SEPARATE_HOURS]
        leaps = level[arrivals] - level[arrivals - 1] > tide[arrivals] - tide[arrivals - 1] + LEAP
        if len(arrivals) < FEWEST_TIDES or leaps.mean() > MAX_LEAP_SHARE:
            continue
        under = np.sort(depth[(depth > band) & (depth <= BELOW)])
        count = max(len(touches), FEWEST_UNDER)
        reach = under[count] if count < len(under) else BELOW
        # Coarse rounding gathers a whole step's levels into the top one.
        days = np.clip(arrivals[:MOST_SAMPLED, None] + AROUND, 0, len(level) - 1)
        step = np.median(rounding(level[days].ravel(), len(AROUND)))
        share, total = (band + step) / (reach + step), (depth <= reach + BANDS[0]).sum()
        chance = bdtrc(len(touches) - 1, total, min(share, 1))
        piled_up = len(touches) * (1 - share) >= PILED_UP * share * (total - len(touches))
        if piled_up and chance < best:
            found, best = touches, chance
    return found
