"""Datum shifts: stretches measured from another zero than most of the record."""

from itertools import combinations, pairwise

import numpy as np

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.quality.fault import Fault
from surgemax.quality.steps import YEAR_VALUES, Step, find_steps

SAME_DATUM_SHARE = 0.35  # offsets that differ by less than this share of a step are one datum
MIN_LASTING_SHARE = 0.5
MIN_LASTING_VALUES = 240  # a storm at the very end of a record is not seen to subside
LONG_GAP_HOURS = 24
BEYOND_ANY_STORM = 10.0  # m
MAX_RISE_PER_HOUR = 0.01 / HOURS_A_YEAR  # m; what else the sea may do during a long gap
FEWEST_YEARS_FOR_RISE, FEWEST_IN_YEAR = 8, 1440


def find_datum_shifts(level: np.ndarray, tide: np.ndarray) -> list[Fault]:
    """Stretches that steps cut off from the commonest datum. `size` is their offset from it.

    A permanent step therefore flags its shorter side. The mean level is left in the series,
    because its fit bends towards a fault.
    """
    rows = np.flatnonzero(np.isfinite(level))
    series = less_steady_rise(level - tide)[rows]
    after_gap = np.diff(rows, prepend=rows[:1]) > LONG_GAP_HOURS
    steps = [step for step in find_steps(series, after_gap) if _exceeds_sea_level_rise(step, rows)]
    steps = _confirmed(steps, series)
    bounds = [0, *(step.index_after for step in steps), len(series)]
    offsets = _offsets(steps)
    lengths = np.diff(bounds)
    usual = max(offsets, key=lambda offset: lengths[offsets == offset].sum())
    faults = []
    for (start, stop), offset in zip(pairwise(bounds), offsets - usual, strict=True):
        if offset:
            detail = _detail(offset, start == 0, stop == len(series))
            faults.append(Fault(rows[start], rows[stop - 1], float(offset), detail))
    return faults


def less_steady_rise(series: np.ndarray) -> np.ndarray:
    """An hourly series less its usual rate of rise, which across a gap would look like a step.

    The rate is the median between years that are close together, so a step hardly moves it.
    """
    rows = np.flatnonzero(np.isfinite(series))
    years = np.split(rows, np.searchsorted(rows, np.arange(YEAR_VALUES, len(series), YEAR_VALUES)))
    years = [year for year in years if len(year) >= FEWEST_IN_YEAR]
    if len(years) < FEWEST_YEARS_FOR_RISE:
        return series
    hours, levels = np.array([(np.median(year), np.median(series[year])) for year in years]).T
    rates = [
        (levels[lag:] - levels[:-lag]) / (hours[lag:] - hours[:-lag])
        for lag in range(1, 1 + max(2, len(years) // 5))
    ]
    return series - np.median(np.concatenate(rates)) * np.arange(len(series))


def _exceeds_sea_level_rise(step: Step, rows: np.ndarray) -> bool:
    hours = rows[step.index_after] - rows[step.index_after - 1]
    return bool(abs(step.size) > 2 * MAX_RISE_PER_HOUR * hours)


def _confirmed(steps: list[Step], series: np.ndarray) -> list[Step]:
    """The steps that last, or that a later step undoes. A flash flood does neither."""
    lasting = {step for step in steps if _lasts(step, series)}
    pairs = [pair for pair in combinations(steps, 2) if _cancel(*pair)]
    paired: set[Step] = set()
    for step, following in sorted(
        pairs, key=lambda pair: pair[1].index_after - pair[0].index_after
    ):
        if paired.isdisjoint((step, following)) and _holds_until(following, step, series):
            paired |= {step, following}
    return sorted(lasting | paired)


def _lasts(step: Step, series: np.ndarray) -> bool:
    before = series[: step.index_after][-YEAR_VALUES:]
    after = series[step.index_after :][:YEAR_VALUES]
    if min(len(before), len(after)) < MIN_LASTING_VALUES and abs(step.size) < BEYOND_ANY_STORM:
        return False
    return bool((np.median(after) - np.median(before)) / step.size >= MIN_LASTING_SHARE)


def _cancel(step: Step, following: Step) -> bool:
    return abs(step.size + following.size) <= SAME_DATUM_SHARE * abs(step.size)


def _holds_until(following: Step, step: Step, series: np.ndarray) -> bool:
    between = series[step.index_after : following.index_after]
    before = series[: step.index_after][-len(between) :]
    return bool((np.median(between) - np.median(before)) / step.size >= MIN_LASTING_SHARE)


def _offsets(steps: list[Step]) -> np.ndarray:
    """Each stretch's offset from the first, made equal where a step returns to an earlier datum."""
    offsets = [0.0]
    for step in steps:
        offset = offsets[-1] + step.size
        nearest = min(offsets, key=lambda earlier: abs(earlier - offset))
        returns = abs(nearest - offset) <= SAME_DATUM_SHARE * abs(step.size)
        offsets.append(nearest if returns else offset)
    return np.array(offsets)


def _detail(offset: float, opens_record: bool, closes_record: bool) -> str:
    side = "above" if offset > 0 else "below"
    extent = (
        "up to a step" if opens_record else "after a step" if closes_record else "between steps"
    )
    return f"levels {abs(offset):.2f} m {side} the usual datum, {extent}"
