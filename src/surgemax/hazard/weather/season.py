"""Has a short record seen its storm season? Its calm months cannot speak for that."""

import calendar

import numpy as np
import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.extremes.bayesian.priors import coast
from surgemax.hazard.weather.days import observed_days

SEASON_MONTHS = 4
WINTER, CYCLONES = (11, 5), (7, 12)  # the season's first month, north and south of the equator
TROPICS = 23.5
MOSTLY_LACKING = 0.5


def lacking_season(
    days: np.ndarray, latitude: float | None, longitude: float | None
) -> tuple[float, int]:
    """How much less a storm season was watched than the whole year, 0 to 1, and its first month.

    `days` are `observed_days`. Where the position names no season, any could be the stormy one.
    """
    months = np.asarray(days).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64) % 12
    watched = np.bincount(months, minlength=12)
    firsts = []
    if latitude is not None and abs(latitude) > TROPICS:
        firsts.append(WINTER[int(latitude < 0)])
    if latitude is not None and coast(latitude, longitude) == "cyclone":
        firsts.append(CYCLONES[int(latitude < 0)])
    least, first = min(
        (np.roll(watched, 1 - first)[:SEASON_MONTHS].mean(), first)
        for first in firsts or range(1, 13)
    )
    return max(float(1 - least / watched.mean()), 0.0), first


def season_warning(
    hourly: pd.DataFrame, latitude: float | None, longitude: float | None
) -> Message | None:
    """A reason for review, if the screened record mostly lacks a storm season."""
    lack, first = lacking_season(observed_days(hourly), latitude, longitude)
    if lack < MOSTLY_LACKING:
        return None
    start, end = (calendar.month_name[(first + n - 1) % 12 + 1] for n in (0, SEASON_MONTHS - 1))
    return Message(
        f"The record has little or nothing of {start} to {end}, which may be its storm season. The "
        "levels are raised and widened for that, but may still be too low. Add a record of those "
        "months.",
        Weight.REVIEW,
        code="storm_season_missing",
    )
