"""Did storms break the gauge? A Monte Carlo test of the surge just before outages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from surgemax.extremes.maxima import calendar_months
from surgemax.quality.missingness.outages import find_outages

BEFORE_HOURS = 24
SEPARATION_HOURS = 7 * 24  # closer outages share their weather, so only the first is tested
NEIGHBOURHOOD_DAYS = 30  # either side: the same season, and the same instrument
MIN_DAYS = 20  # to compare an outage with
MIN_RELATIVE_COVER = 0.75  # a day with fewer values has a lower maximum for that reason alone
SPACING_WINDOW = 25  # observations that show how often the gauge was being read
DRAWS = 1999
SUSPICIOUS_PERCENTILE = 97.5


@dataclass(frozen=True)
class StormTest:
    """The test's result. `statistic` is near 1 when outages ignore storms, and higher if not."""

    p_value: float | None  # None when not testable
    reason: str  # why not testable, else ""
    outages: int  # how many were tested
    statistic: float | None
    suspicious: pd.DataFrame  # start, end (inclusive), hours, surge_before, percentile (0-100)


def storm_outage_test(times: np.ndarray, surge: np.ndarray, rng: np.random.Generator) -> StormTest:
    """Test whether the day before an outage had a higher surge than other days around that date.

    `surge` has a value per hour, NaN in gaps.
    """
    times, surge = np.asarray(times, dtype="datetime64[s]"), np.asarray(surge, dtype=float)
    seen = np.isfinite(surge)
    starts, lengths = _interruptions(seen)
    last = starts - 1
    before = _over_last_day(np.maximum, np.where(seen, surge, -np.inf), -np.inf)
    cover = _over_last_day(np.add, seen.astype(np.int8), 0) * seen
    days = {hour: _comparable_days(hour, cover) for hour in last[_well_separated(starts)]}
    share_below = _seasonal_rank(times, before, seen, np.concatenate([last, *days.values()]))
    listing = pd.DataFrame(
        {
            "start": times[starts],
            "end": times[starts + lengths - 1],
            "hours": lengths,
            "surge_before": before[last],
            "percentile": 100 * share_below[last],
        }
    )
    suspicious = listing[listing["percentile"] >= SUSPICIOUS_PERCENTILE].reset_index(drop=True)
    if not len(starts):
        return StormTest(None, "the record has no outages", 0, None, suspicious)

    tested = [hour for hour in days if len(days[hour]) >= MIN_DAYS]
    if not tested:
        reason = "too few values were observed around the outages to compare them with"
        return StormTest(None, reason, 0, None, suspicious)

    scores = {hour: _fisher_scores(share_below[days[hour]]) for hour in tested}
    statistic = np.mean([scores[hour][0] for hour in tested])
    moved = sum(rng.choice(scores[hour], DRAWS) for hour in tested) / len(tested)
    as_high = (moved >= statistic) | np.isclose(moved, statistic)
    p_value = (1 + as_high.sum()) / (1 + DRAWS)
    return StormTest(float(p_value), "", len(tested), float(statistic), suspicious)


def _interruptions(seen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Outages that follow an observation, less the regular gaps of a coarsely read gauge."""
    starts, lengths = find_outages(~seen)
    observed = np.flatnonzero(seen)
    if len(observed) < SPACING_WINDOW:
        return starts[starts > 0], lengths[starts > 0]
    steps = np.pad(np.diff(observed, append=observed[-1] + 1), SPACING_WINDOW // 2, "symmetric")
    around = sliding_window_view(steps, SPACING_WINDOW)[np.searchsorted(observed, starts) - 1]
    real = (starts > 0) & (lengths >= np.median(around, axis=1))
    return starts[real], lengths[real]


def _over_last_day(combine: np.ufunc, values: np.ndarray, nothing: float) -> np.ndarray:
    """The sum or maximum of the `BEFORE_HOURS` that end with each hour."""
    padded = np.pad(values, (BEFORE_HOURS - 1, 0), constant_values=nothing)
    result = values.copy()
    for start in range(BEFORE_HOURS - 1):
        combine(result, padded[start : start + len(values)], out=result)
    return result


def _seasonal_rank(
    times: np.ndarray, values: np.ndarray, seen: np.ndarray, hours: np.ndarray
) -> np.ndarray:
    """At `hours`, each value's mid-rank within its calendar month, all years pooled; else NaN."""
    ranks = np.full(len(values), np.nan)
    if len(hours):
        months = calendar_months(times)
        for month in np.unique(months[hours]):
            wanted = hours[months[hours] == month]
            ranks[wanted] = _mid_rank(values[wanted], values[seen & (months == month)])
    return ranks


def _mid_rank(values: np.ndarray, among: np.ndarray) -> np.ndarray:
    """The share of `among` below each value, with ties counted by half."""
    ordered = np.sort(among)
    return (ordered.searchsorted(values) + ordered.searchsorted(values, "right")) / (2 * len(among))


def _comparable_days(hour: int, cover: np.ndarray) -> np.ndarray:
    """The same time on nearby days that were about as well observed, the outage's own day first.

    That day is there twice. It stands in for the next one, which the outage removes and which
    would have been most like it; without this the test rejects slightly too often.
    """
    hours = hour + 24 * np.arange(-NEIGHBOURHOOD_DAYS, NEIGHBOURHOOD_DAYS + 1)
    hours = hours[(hours >= 0) & (hours < len(cover))]
    return np.append(hour, hours[cover[hours] >= MIN_RELATIVE_COVER * cover[hour]])


def _fisher_scores(values: np.ndarray) -> np.ndarray:
    """-log of the share above each value. A mean rank would bury a few outages in storms."""
    return -np.log1p(-_mid_rank(values, values))


def _well_separated(starts: np.ndarray) -> list[int]:
    """Positions of the outages that start at least `SEPARATION_HOURS` after the last one kept."""
    kept: list[int] = []
    for position, start in enumerate(starts):
        if not kept or start - starts[kept[-1]] >= SEPARATION_HOURS:
            kept.append(position)
    return kept
