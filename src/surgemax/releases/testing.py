"""Aids for tests and benchmarks: planted faults and outages, and a plain likelihood fit.

The analysis uses none of this. It is in the package because it has been released.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence

OUTAGE_HOURS = (3, 30 * 24)
STORM_QUANTILE = 0.99
STORM_WINDOW_HOURS = 73
MAX_HOURS_AFTER_PEAK = 6
NOISY_SHARE = 0.2  # of the record, at its start
NOISY_SD = 0.1  # m
FLAT_SLOPE = 1e-3  # of the log-likelihood per row, in standard units, at a maximum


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


def log_likelihood(
    evidence: Evidence, location: ArrayLike, scale: ArrayLike, shape: ArrayLike
) -> np.ndarray:
    """The log-likelihood at each of the broadcast parameters; -inf where they are impossible."""
    location, scale, shape = (np.asarray(a)[..., None] for a in (location, scale, shape))
    with np.errstate(all="ignore"):
        low, high = (
            gev.to_gumbel(a, location, scale, shape) for a in (evidence.low, evidence.high)
        )
        density = np.log(evidence.share / scale) - (1 + shape) * high
        between = np.log(-np.expm1(evidence.share * (np.exp(-high) - np.exp(-low))))
        terms = np.where(evidence.exact, density, between) - evidence.share * np.exp(-high)
    return np.where(np.isfinite(terms) & (scale > 0), terms, -np.inf).sum(axis=-1)


class Estimate(NamedTuple):
    """A maximum-likelihood fit. The parameters are NaN unless it converged."""

    location: float
    scale: float
    shape: float
    converged: bool


def maximum_likelihood(evidence: Evidence) -> Estimate:
    """The local maximum of the likelihood with shape above -1, searched for from a Gumbel fit."""
    from scipy.optimize import minimize  # slow to import, and the default analysis has no need

    standard, origin, unit = evidence.standardised()

    def cost(point: np.ndarray) -> np.ndarray:
        value = log_likelihood(standard, point[..., 0], np.exp(point[..., 1]), point[..., 2])
        return np.where(np.isfinite(value) & (point[..., 2] > -1), -value / len(standard), 1e300)

    point = np.zeros(3)
    for step in (0.3, 0.03):  # a simplex can collapse early, so start again from its answer
        simplex = point + step * np.eye(4, 3)
        options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-12, "maxfev": 2000}
        point = minimize(cost, point, method="Nelder-Mead", options=options).x
    nudge = 1e-6
    rise = cost(point + nudge * np.eye(3)) - cost(point - nudge * np.eye(3))
    if cost(point) == 1e300 or np.abs(rise).max() > 2 * nudge * FLAT_SLOPE:
        return Estimate(np.nan, np.nan, np.nan, False)
    location, log_scale, shape = point.tolist()
    return Estimate(origin + unit * location, unit * float(np.exp(log_scale)), shape, True)
