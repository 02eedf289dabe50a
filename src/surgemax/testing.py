"""Plant faults and outages in a synthetic record, to measure what the diagnostics find."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from surgemax.constants import HOURS_A_YEAR

OUTAGE_HOURS = (3, 30 * 24)
STORM_QUANTILE = 0.99
STORM_WINDOW_HOURS = 73
MAX_HOURS_AFTER_PEAK = 6
NOISY_SHARE = 0.2  # of the record, at its start
NOISY_SD = 0.1  # m


def with_fault(level: np.ndarray, kind: str, first: int, hours: int, size: float) -> np.ndarray:
    """A copy of hourly levels with a fault of a kind and size as `find_flags` reports them."""
    faulty = level.copy()
    rows = np.arange(first, first + hours)
    if kind == "clock":
        faulty[rows] = level[rows - int(size)]
    elif kind == "flat":
        faulty[rows] = level[first]
    else:
        faulty[rows] += size
    return faulty


def storm_peaks(surge: np.ndarray) -> np.ndarray:
    """The hours that top the surrounding three days and the record's 99th percentile."""
    highest = pd.Series(surge).rolling(STORM_WINDOW_HOURS, center=True).max().to_numpy()
    return np.flatnonzero((surge == highest) & (surge > np.quantile(surge, STORM_QUANTILE)))


def random_outages(surge: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """The surge with outages at random dates."""
    return _with_outages(surge, rng.integers(len(surge), size=count), rng)


def winter_outages(surge: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Outages in the stormiest two months, but unrelated to any one storm."""
    years = rng.integers(round(len(surge) / HOURS_A_YEAR), size=count)
    hours = rng.integers(-15 * 24, 45 * 24, size=count) % HOURS_A_YEAR
    return _with_outages(surge, years * HOURS_A_YEAR + hours, rng)


def clustered_outages(surge: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Bursts of six short outages, about a day and a half apart."""
    bursts = rng.integers(len(surge), size=(count // 2, 1))
    starts = bursts + rng.exponential(36, size=(len(bursts), 6)).cumsum(axis=1).astype(int)
    return _with_outages(surge, starts.ravel(), rng, hours=(1, 12))


def noisy_era_outages(surge: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Outages confined to the first years, when the gauge was also noisy."""
    era = int(NOISY_SHARE * len(surge))
    noisy = surge + np.pad(rng.normal(0, NOISY_SD, era), (0, len(surge) - era))
    return _with_outages(noisy, rng.integers(era, size=count), rng)


def storm_outages(surge: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """A third of the outages start within hours of a storm's peak, the rest at random."""
    peaks = rng.choice(storm_peaks(surge), size=count // 3, replace=False)
    caused = peaks + rng.integers(MAX_HOURS_AFTER_PEAK + 1, size=len(peaks))
    others = rng.integers(len(surge), size=count - len(peaks))
    return _with_outages(surge, np.append(caused, others), rng)


OutagePattern = Callable[[np.ndarray, int, np.random.Generator], np.ndarray]
UNRELATED_OUTAGES: dict[str, OutagePattern] = {
    "random": random_outages,
    "winter": winter_outages,
    "clustered": clustered_outages,
    "noisy era": noisy_era_outages,
}


def _with_outages(
    surge: np.ndarray,
    starts: np.ndarray,
    rng: np.random.Generator,
    hours: tuple[int, int] = OUTAGE_HOURS,
) -> np.ndarray:
    gappy = surge.copy()
    lengths = np.exp(rng.uniform(np.log(hours[0]), np.log(hours[1]), len(starts))).astype(int)
    for start, length in zip(starts, lengths, strict=True):
        gappy[start : start + length] = np.nan
    return gappy
