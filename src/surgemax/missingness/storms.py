"""Did storms break the gauge? A Monte Carlo test of the surge just before outages."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import maximum_filter1d, median_filter

from surgemax.missingness.outages import find_outages

BEFORE_HOURS = 24
SEPARATION_HOURS = 7 * 24  # closer outages share their weather, so only the first is tested
NEIGHBOURHOOD_HOURS = 60 * 24  # either side: the same season, and the same instrument
MIN_NEIGHBOURS = 200  # observed values to compare an outage with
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
    observed = np.flatnonzero(np.isfinite(surge))
    starts, lengths = _interruptions(surge)
    last = np.searchsorted(observed, starts) - 1  # each outage's last value, among the observed
    before = _recent_maximum(surge)[observed]
    share_below = _seasonal_rank(times[observed], before)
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

    low = np.searchsorted(observed, starts - NEIGHBOURHOOD_HOURS)
    high = np.searchsorted(observed, starts + NEIGHBOURHOOD_HOURS)
    comparable = np.flatnonzero(high - low >= MIN_NEIGHBOURS)
    tested = comparable[_well_separated(starts[comparable])]
    if not len(tested):
        reason = "too few values were observed around the outages to compare them with"
        return StormTest(None, reason, 0, None, suspicious)

    # Fisher's score lets a few outages in great storms count, where a mean rank would bury them.
    score = -np.log1p(-share_below)
    statistic = score[last[tested]].mean()
    moved = np.array([score[rng.integers(low[i], high[i], DRAWS)] for i in tested]).mean(axis=0)
    as_high = (moved >= statistic) | np.isclose(moved, statistic)
    p_value = (1 + as_high.sum()) / (1 + DRAWS)
    return StormTest(float(p_value), "", len(tested), float(statistic), suspicious)


def _interruptions(surge: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Outages that follow an observation, less the regular gaps of a coarsely read gauge."""
    starts, lengths = find_outages(~np.isfinite(surge))
    observed = np.flatnonzero(np.isfinite(surge))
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


def _well_separated(starts: np.ndarray) -> list[int]:
    """Positions of the outages that start at least `SEPARATION_HOURS` after the last one kept."""
    kept: list[int] = []
    for position, start in enumerate(starts):
        if not kept or start - starts[kept[-1]] >= SEPARATION_HOURS:
            kept.append(position)
    return kept
