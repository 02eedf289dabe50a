"""The signs of a record's tail that its ordinary storms and tides give."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.extremes.bayesian.priors import WEATHER_RATE, coast
from surgemax.hazard.weather.days import DAYS_A_YEAR

STORM_DAYS = 2  # a storm's peak is the highest within so many days either way
GREAT, ORDINARY = (0, 4), (4, 12)  # the storms between these ranks in a year
RARE, COMMON = 0.3, 10  # days a year; the water levels passed so often measure the tail's slope
LEAST_SIZE = 0.005  # metres; a record with less has no weather, and is a prediction or a fault
BINS = 2000  # across the range of the daily high waters


class Signs(NamedTuple):
    """A height to measure from, a size to measure in, and the numbers that are regressed on."""

    base: float
    size: float
    years: float
    values: tuple[float, ...]  # NaN where the position is unknown


def signs_of(
    days: pd.DataFrame, quantity: str, latitude: float | None, longitude: float | None
) -> Signs | None:
    """From `daily_highs`, in metres. None if the record has no weather."""
    found = _of_water(days) if quantity == "water" else _of_surge(days)
    if found is None:
        return None
    base, size, *own = found
    cyclones = {"cyclone": 1.0, "other": 0.0, "unknown": math.nan}[coast(latitude, longitude)]
    poleward = math.nan if latitude is None else abs(latitude)
    return Signs(base, size, len(days) / DAYS_A_YEAR, (math.log(size), *own, cyclones, poleward))


def _of_surge(days: pd.DataFrame) -> tuple[float, ...] | None:
    """An ordinary storm is base and size. The sign is how far the great ones stand above it."""
    peaks, years = _peaks(days["height"]), len(days) / DAYS_A_YEAR
    peaks = peaks.clip(max=_ceiling(peaks, years))
    great, ordinary = (_mean_of_ranks(peaks, years, ranks) for ranks in (GREAT, ORDINARY))
    size = ordinary - days["mean"].mean()
    return (ordinary, size, math.log1p((great - ordinary) / size)) if size > LEAST_SIZE else None


def _of_water(days: pd.DataFrame) -> tuple[float, ...] | None:
    """Every day's surge is set on every day's tide, as a short record sees few of the pairings.

    The signs are how far the water passes the highest tides, and how much the tides vary.
    """
    surge, tide, years = days["height"] - days["tide"], days["tide"], len(days) / DAYS_A_YEAR
    if not surge.std() > LEAST_SIZE:
        return None
    surge = surge.clip(upper=_ceiling(_peaks(surge), years))
    step = (np.ptp(surge.to_numpy()) + np.ptp(tide.to_numpy())) / BINS
    surges, tides = (np.bincount(np.rint((x.max() - x) / step).astype(int)) for x in (surge, tide))
    rates = np.cumsum(np.convolve(surges, tides)) / len(days) / years
    depths = np.interp([RARE, WEATHER_RATE, COMMON], rates, step * np.arange(len(rates)))
    rare, base, common = surge.max() + tide.max() - depths
    size = max(rare - common, LEAST_SIZE)
    springs = _mean_of_ranks(_peaks(tide), years, GREAT) + days["mean"].mean()
    return base, size, (base - springs) / size, math.log1p(tide.std() / size)


def _peaks(daily: pd.Series) -> np.ndarray:
    """The storms' peaks, highest first."""
    rows = daily.index.to_numpy() - daily.index[0]
    padded = np.full(rows[-1] + 1 + 2 * STORM_DAYS, -np.inf)
    padded[rows + STORM_DAYS] = daily
    highest = np.lib.stride_tricks.sliding_window_view(padded, 2 * STORM_DAYS + 1)[rows].argmax(1)
    return np.sort(daily.to_numpy()[highest == STORM_DAYS])[::-1]


def _ceiling(peaks: np.ndarray, years: float) -> float:
    """Storms above this, one a year, are left for the annual maxima to speak for."""
    return float(np.interp(years, np.arange(len(peaks)), peaks))


def _mean_of_ranks(peaks: np.ndarray, years: float, ranks: tuple[int, int]) -> float:
    """The ranks need not be whole, so that the mean moves smoothly as days are added."""
    ends = np.multiply(ranks, years)
    totals = np.interp(ends, np.arange(len(peaks) + 1), np.append(0, np.cumsum(peaks)))
    return float((totals[1] - totals[0]) / (ends[1] - ends[0]))
