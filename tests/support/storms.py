"""A synthetic hourly record whose every storm, tide and mean level is known."""

import numpy as np
import pandas as pd

from surgemax.extremes.maxima import annual_maxima, trim_slivers
from surgemax.hazard.water.levels import water_maxima
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.surge import SURGE_MEASURES

# S2 is locked to the clock: high water at noon and midnight UTC, low water at 06:00 and 18:00.
TIDE = Harmonics(("S2",), np.array([0.5]), np.array([0.0]), 45.0)
RISE = 0.004  # metres a year


def mean_at(time):
    return 1 + RISE * (
        (np.asarray(time, "datetime64[s]") - np.datetime64("2000")).astype(int) / 31556952
    )


def stormy(first=1990, last=2014):
    """One storm a year, peaking at noon on 15 January with a surge of 0.6 to 1.8 m."""
    times = np.arange(f"{first}", f"{last + 1}", dtype="datetime64[h]").astype("datetime64[s]")
    surge, years = np.zeros(len(times)), range(first, last + 1)
    for year in years:
        peak = np.searchsorted(times, np.datetime64(f"{year}-01-15T12"))
        size = 0.9 - 0.23 * np.log(-np.log((7 * year % 25 + 0.5) / 25))
        surge[peak - 6 : peak + 7] = size * (1 - np.abs(np.arange(-6, 7)) / 7)
    mean, tide = mean_at(times), TIDE.predict(times)
    return pd.DataFrame(
        {"time": times, "level": mean + tide + surge, "mean_level": mean, "tide": tide}
    )


def without(hourly, *gaps):
    level = hourly["level"]
    for start, end in gaps:
        level = level.mask(hourly["time"].between(start, end, inclusive="left"))
    return hourly.assign(level=level)


def stepped(hourly, start, size):
    step = size * (hourly["time"] >= start)
    return hourly.assign(level=hourly["level"] + step, mean_level=hourly["mean_level"] + step)


def maxima_of(hourly, quantity="residual", cut_off=(), first_month=1):
    if quantity == "water":
        table = water_maxima(hourly, first_month, 0.05)
    else:
        series = SURGE_MEASURES[quantity](hourly)
        columns = (series[name].to_numpy() for name in ("time", "surge"))
        table, _ = trim_slivers(annual_maxima(*columns, first_month), 0.05)
    return table.assign(cut_off=table["year"].isin(cut_off))
