"""Daylight-saving stamps: every summer the tide comes an hour later than in winter.

The Sun's tides can absorb such a yearly change, so only the Moon's are timed.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.tides.harmonics import Harmonics

LUNAR = ("M2", "N2", "O1")
SMALLEST_TIDE = 0.03  # m, root mean square; a smaller one cannot be timed
LARGE_TIDE = 0.25  # a smaller one may well come an hour later in one season
FEWEST_VALUES = 150  # in a month
MIDYEAR, YEAR_END = [5, 6, 7], [11, 0, 1]  # months from 0 that no country's changeover touches
ABOUT_AN_HOUR = (0.7, 1.35)  # real tides differ between the seasons by half an hour at most
RUN_YEARS, FEWEST_IN_RUN = 4, 3
ABRUPT = 0.7  # of the change, within two months; a yearly wave makes a half


class SummerTime(NamedTuple):
    """In these years June to August are stamped `hours` later than December to February."""

    years: list[int]
    hours: float


def find_summer_time(hourly: pd.DataFrame, harmonics: Harmonics) -> SummerTime | None:
    """The years in which the seasons' clocks differ by an hour, if several come together."""
    monthly = _monthly_lags(hourly, harmonics)
    lag, large = _midyear_less_ends(monthly), hourly["tide"].std() >= LARGE_TIDE
    for sign in (1, -1):
        hit = (sign * lag).between(*ABOUT_AN_HOUR)
        in_run = hit.rolling(RUN_YEARS, min_periods=1).sum() >= FEWEST_IN_RUN
        # Under a small tide the weather scatters the lags so widely that some are an hour.
        steady = in_run.any() and lag.diff().abs().median() < np.ptp(ABOUT_AN_HOUR) / 2
        if steady and (large or _changes_at_once(sign * monthly.loc[lag.index[hit]])):
            return SummerTime(lag.index[hit].tolist(), float(lag[hit].median()))
    return None


def seasonal_lags(hourly: pd.DataFrame, harmonics: Harmonics) -> pd.Series:
    """By year, the hours by which the tide is later at midyear than at the year's ends."""
    return _midyear_less_ends(_monthly_lags(hourly, harmonics))


def _midyear_less_ends(monthly: pd.DataFrame) -> pd.Series:
    return (monthly[MIDYEAR].median(axis=1) - monthly[YEAR_END].median(axis=1)).dropna()


def _changes_at_once(monthly: pd.DataFrame) -> bool:
    """Clocks change overnight. A tide that follows the seasons takes months."""
    changes = (monthly.shift(-2, axis=1) - monthly).median()
    return bool(changes.abs().max() >= ABRUPT * _midyear_less_ends(monthly).median())


def _monthly_lags(hourly: pd.DataFrame, harmonics: Harmonics) -> pd.DataFrame:
    """The hours by which the tide is late, with a row for each year and a column for each month."""
    size = np.where(np.isin(harmonics.names, LUNAR), harmonics.amplitude, 0)
    if np.sqrt((size**2).sum() / 2) < SMALLEST_TIDE:
        return pd.DataFrame(columns=range(12), dtype=float)
    times = hourly["time"].to_numpy()
    slope = np.gradient(replace(harmonics, amplitude=size).predict(times))
    surge = (hourly["level"] - hourly["mean_level"] - hourly["tide"]).to_numpy()
    seen = np.isfinite(surge)
    months = np.arange(*(times[[0, -1]].astype("datetime64[M]") + np.array([0, 1])))
    starts = np.searchsorted(times, months.astype(times.dtype))
    count, product, square = (
        np.add.reduceat(np.where(seen, values, 0), starts)
        for values in (1, slope * surge, slope**2)
    )
    timed = count >= FEWEST_VALUES
    year, month = np.divmod(months[timed].astype(int), 12)
    lag = pd.Series(-product[timed] / square[timed], [1970 + year, month])
    return lag.unstack().reindex(columns=range(12))
