"""Ways of putting gaps into a year that has none."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surgemax.extremes.events import largest_events

SEASONS = {
    "dec-feb": (12, 1, 2),
    "mar-may": (3, 4, 5),
    "jun-aug": (6, 7, 8),
    "sep-nov": (9, 10, 11),
}
PATTERNS = ("own", "random", *SEASONS, "storm")
SHARE_OF_YEARS = 0.75  # that get an outage, in every pattern but `own`
MEAN_OUTAGE = 0.12  # of a year, exponentially distributed; about that of the paper's stations
LONGEST_OUTAGE = 0.9
STORMS_PER_YEAR = 3
STORM_LEAD_HOURS = 6


@dataclass(frozen=True)
class Year:
    """One block's rows."""

    times: np.ndarray
    values: np.ndarray  # -inf in gaps


def with_borrowed_gaps(
    year: Year, masks: Sequence[np.ndarray], trials: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Per trial, the maximum and the rows left under one of the masks (true where observed)."""
    rows = len(year.values)
    fitted = [mask[np.arange(rows) * len(mask) // rows] for mask in masks]  # leap years differ
    maxima = np.array([year.values[mask].max(initial=-np.inf) for mask in fitted])
    chosen = rng.integers(len(masks), size=trials)
    return maxima[chosen], np.array([mask.sum() for mask in fitted])[chosen]


def with_one_outage(
    year: Year, pattern: str, trials: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Per trial, the maximum and the rows left by one outage, which wraps round the year's end."""
    rows = len(year.values)
    share = np.minimum(rng.exponential(MEAN_OUTAGE, trials), LONGEST_OUTAGE)
    length = np.ceil(share * rows).astype(int) * (rng.random(trials) < SHARE_OF_YEARS)
    start = _outage_starts(year, pattern, length, rng) % rows
    # In two copies of the year end to end, what is left is one stretch.
    stretches = np.column_stack([start + length, start + rows]).ravel()
    return np.maximum.reduceat(np.tile(year.values, 2), stretches)[::2], rows - length


def _outage_starts(
    year: Year, pattern: str, length: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    if pattern == "random":
        return rng.integers(len(year.values), size=len(length))
    if pattern == "storm":
        peaks = rng.choice(largest_events(year.times, year.values, STORMS_PER_YEAR), len(length))
        lead = rng.integers(STORM_LEAD_HOURS + 1, size=len(length)) * np.timedelta64(1, "h")
        return np.searchsorted(year.times, year.times[peaks] - lead)
    months = year.times.astype("datetime64[M]").astype(int) % 12 + 1
    return rng.choice(np.flatnonzero(np.isin(months, SEASONS[pattern])), len(length)) - length // 2
