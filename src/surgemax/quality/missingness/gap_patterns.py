"""Ways of putting gaps into a year that has none."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surgemax.extremes.maxima import calendar_months, largest_events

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


def stretched(masks: Sequence[np.ndarray], rows: int) -> list[np.ndarray]:
    """The masks fitted to a year of so many rows: leap years differ."""
    return [m if len(m) == rows else m[np.arange(rows) * len(m) // rows] for m in masks]


def with_borrowed_gaps(
    year: Year, masks: Sequence[np.ndarray], trials: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Per trial, the maximum and the rows left under one of the masks (true where observed)."""
    fitted, peak = stretched(masks, len(year.values)), year.values.argmax()
    maxima = np.array(
        [year.values[peak] if m[peak] else year.values[m].max(initial=-np.inf) for m in fitted]
    )
    chosen = rng.integers(len(masks), size=trials)
    return maxima[chosen], np.array([np.count_nonzero(mask) for mask in fitted])[chosen]


def with_one_outage(
    year: Year, pattern: str, trials: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Per trial, the maximum and the rows left by one outage, which wraps round the year's end."""
    rows = len(year.values)
    share = np.minimum(rng.exponential(MEAN_OUTAGE, trials), LONGEST_OUTAGE)
    length = np.ceil(share * rows).astype(int) * (rng.random(trials) < SHARE_OF_YEARS)
    start = _outage_starts(year, pattern, length, rng) % rows
    # In two copies of the year end to end, what is left is one stretch.
    peak = year.values.argmax()
    hidden = (peak - start) % rows < length
    stretches = np.column_stack([start + length, start + rows])[hidden].ravel()
    maxima = np.full(trials, year.values[peak])
    maxima[hidden] = np.maximum.reduceat(np.tile(year.values, 2), stretches)[::2]
    return maxima, rows - length


def _outage_starts(
    year: Year, pattern: str, length: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    if pattern == "random":
        return rng.integers(len(year.values), size=len(length))
    if pattern == "storm":
        peaks = rng.choice(largest_events(year.times, year.values, STORMS_PER_YEAR), len(length))
        lead = rng.integers(STORM_LEAD_HOURS + 1, size=len(length)) * np.timedelta64(1, "h")
        return np.searchsorted(year.times, year.times[peaks] - lead)
    in_season = np.isin(calendar_months(year.times), SEASONS[pattern], kind="sort")
    return rng.choice(np.flatnonzero(in_season), len(length)) - length // 2
