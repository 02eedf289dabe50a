"""Did storms break the gauge? A Monte Carlo test of the surge just before outages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import maximum_filter1d, median_filter

from surgemax.missingness.outages import find_outages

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
    before = _recent_maximum(surge)
    share_below = np.full(len(surge), np.nan)
    share_below[seen] = _seasonal_rank(times[seen], before[seen])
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

    cover = np.convolve(seen, np.ones(BEFORE_HOURS))[: len(seen)] * seen
    days = {hour: _comparable_days(hour, cover) for hour in last[_well_separated(starts)]}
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
    spacing = median_filter(np.diff(observed, append=observed[-1] + 1), SPACING_WINDOW)
    real = (starts > 0) & (lengths >= spacing[np.searchsorted(observed, starts) - 1])
    return starts[real], lengths[real]


def _recent_maximum(surge: np.ndarray) -> np.ndarray:
    """The highest surge in the `BEFORE_HOURS` that end with each hour."""
    filled = np.where(np.isfinite(surge), surge, -np.inf)
    return maximum_filter1d(filled, BEFORE_HOURS, mode="nearest", origin=(BEFORE_HOURS - 1) // 2)


def _seasonal_rank(times: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Each value's mid-rank within its calendar month, all years pooled, between 0 and 1."""
    by_month = pd.Series(values).groupby(times.astype("datetime64[M]").astype(np.int64) % 12)
    return ((by_month.rank() - 0.5) / by_month.transform("size")).to_numpy(float)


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
    return -np.log1p(-(pd.Series(values).rank().to_numpy() - 0.5) / len(values))


def _well_separated(starts: np.ndarray) -> list[int]:
    """Positions of the outages that start at least `SEPARATION_HOURS` after the last one kept."""
    kept: list[int] = []
    for position, start in enumerate(starts):
        if not kept or start - starts[kept[-1]] >= SEPARATION_HOURS:
            kept.append(position)
    return kept
