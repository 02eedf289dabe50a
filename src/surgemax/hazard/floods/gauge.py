"""What the record knows of the hours around a flood: its readings, mean level and tide."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from surgemax.hazard.floods.known import KnownFlood
from surgemax.hazard.water.datums import higher_high_water
from surgemax.hazard.water.mean_curve import MeanCurve, decimal_years, mean_curve
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.surge import high_waters

HOUR = np.timedelta64(1, "h")
ZONE_HOURS = 12  # a date may be local, and a storm's peak lies within a tide of its greatest surge


@dataclass(frozen=True)
class Gauge:
    """A screened record, with a row for every hour."""

    times: np.ndarray
    heights: np.ndarray  # level less mean level
    curve: MeanCurve
    higher_high_water: float  # above mean level
    harmonics: Harmonics
    clipped: np.ndarray | None = None  # the hours at a sensor's ceiling

    @cached_property
    def highest(self) -> float:
        """How far the highest reading stood above mean higher high water."""
        return float(np.nanmax(self.heights)) - self.higher_high_water

    def mean_level(self, time: np.datetime64) -> float:
        """The mean level at any time, on the datum that the gauge had then."""
        return float(self.curve.as_read(decimal_years(np.asarray(time))))

    def heights_at(self, hours: np.ndarray) -> np.ndarray:
        """The nearest readings above mean level, NaN where no true one is within the hour."""
        rows = np.searchsorted(self.times[:-1], hours - np.timedelta64(30, "m"))
        seen = np.abs(self.times[rows] - hours) < HOUR
        if self.clipped is not None:
            seen &= ~self.clipped[rows]
        return np.where(seen, self.heights[rows], np.nan)


def gauge_of(hourly: pd.DataFrame, harmonics: Harmonics) -> Gauge:
    """The gauge behind a screened `time, level, mean_level, tide` table."""
    heights = (hourly["level"] - hourly["mean_level"]).to_numpy()
    times = hourly["time"].to_numpy("datetime64[s]")
    clipped = hourly["clipped"].to_numpy() if "clipped" in hourly else None
    return Gauge(times, heights, mean_curve(hourly), higher_high_water(hourly), harmonics, clipped)


def moment(flood: KnownFlood) -> np.datetime64:
    """The flood's time; or noon, or the middle of the year, if no more is known."""
    if not flood.date_known:
        return np.datetime64(f"{flood.time.year}-07-02T12", "s")
    return np.datetime64(flood.time, "s") + (0 if flood.hour_known else 12) * HOUR


def hours_of_year(flood: KnownFlood) -> np.ndarray:
    """Every hour of the flood's calendar year."""
    year = np.datetime64(flood.time, "Y")
    return np.arange(year, year + 1, dtype="datetime64[h]").astype("datetime64[s]")


def hours_around(time: np.datetime64 | np.ndarray, reach: int) -> np.ndarray:
    """Hourly times from `reach` hours before to as many after."""
    return time + np.arange(-reach, reach + 1) * HOUR


def tide_under(flood: KnownFlood, gauge: Gauge, quantity: str) -> tuple[float, float]:
    """The least and the most that must come off the flood's height to leave the `quantity`."""
    if quantity == "water":
        return 0.0, 0.0
    hours = (
        hours_around(moment(flood), 3 * ZONE_HOURS) if flood.date_known else hours_of_year(flood)
    )
    tide = gauge.harmonics.predict(hours)
    if quantity == "skew":
        tide = _nearest_high_water(tide)
    distance = np.abs(hours - moment(flood)) / HOUR
    possible = distance == 0
    if not flood.date_known:
        unseen = np.isnan(gauge.heights_at(hours))
        possible = unseen if unseen.any() else ~unseen
    elif not flood.hour_known:
        # The peak came while the gauge was out: on that date in UTC, or failing that in local time.
        unseen, day = np.isnan(gauge.heights_at(hours)), distance <= 12
        choices = (unseen & day, unseen & (distance <= 12 + ZONE_HOURS), day)
        possible = next(choice for choice in choices if choice.any())
    return float(tide[possible].min()), float(tide[possible].max())


def sizes_to_reach(
    heights: np.ndarray, maxima: pd.DataFrame, gauge: Gauge, quantity: str
) -> np.ndarray:
    """How great each of the greater half of the maxima must be for the water to reach each height.

    Heights are above mean level. The result is shaped (heights, storms).
    """
    if quantity == "water":
        return heights[:, None]
    storms = maxima[maxima["maximum"] >= maxima["maximum"].median()]
    sizes = storms["maximum"].to_numpy()
    hours = hours_around(storms["time"].to_numpy("datetime64[s]")[:, None], ZONE_HOURS)
    tide = gauge.harmonics.predict(hours.ravel()).reshape(hours.shape)
    if quantity == "skew":
        return heights[:, None] - tide[:, ZONE_HOURS]
    # A storm keeps its course and its tide, so a greater one peaks further from high water.
    course = np.fmax((gauge.heights_at(hours) - tide) / sizes[:, None], 1e-9)
    return ((heights[:, None, None] - tide) / course).min(axis=2)


def _nearest_high_water(tide: np.ndarray) -> np.ndarray:
    highs = high_waters(tide)[0]
    if not len(highs):
        return np.full(len(tide), tide.max())
    return tide[highs[np.abs(np.arange(len(tide))[:, None] - highs).argmin(axis=1)]]
