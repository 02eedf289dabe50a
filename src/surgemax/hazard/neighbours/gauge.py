"""A screened record as another gauge sees it. All comparisons go by time, never by row."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.hazard.water.mean_curve import SMALLEST_STEP, datum_shifts

HOUR = np.timedelta64(1, "h")
DAYS_A_YEAR = 365.25
FEWEST_HOURS = 6  # in a day that counts; a three-hourly record has eight


@dataclass(frozen=True, eq=False)
class Gauge:
    """What a station's own screening gave: `time, level, mean_level, tide`, and its findings."""

    id: str
    hourly: pd.DataFrame
    findings: pd.DataFrame
    latitude: float | None = None
    longitude: float | None = None
    surge_only: bool = False  # such a series knows nothing of mean level or tide

    @cached_property
    def times(self) -> np.ndarray:
        """UTC, a row for every hour, on any minute of it."""
        return self.hourly["time"].to_numpy("datetime64[s]")

    @cached_property
    def surge(self) -> np.ndarray:
        """The hourly residual, whichever surge the station fits."""
        level, mean, tide = (self.hourly[key].to_numpy() for key in ("level", "mean_level", "tide"))
        return level - mean - tide

    @cached_property
    def days(self) -> pd.DataFrame:
        """By days since 1970, for those observed: the `highest` surge and the `mean` sea level.

        The mean is free of the tide, and of the datum steps that the screening found.
        """
        first, last = self.times[[0, -1]].astype("datetime64[D]")
        dates = np.arange(first, last + 1)
        starts = np.searchsorted(self.times, dates.astype(self.times.dtype))
        seen = np.isfinite(self.surge)
        hours = np.add.reduceat(seen, starts)
        mean = np.add.reduceat(np.where(seen, self.surge, 0), starts) / np.maximum(hours, 1)
        smooth = self.hourly["mean_level"].to_numpy()[starts]
        columns = {
            "highest": np.fmax.reduceat(self.surge, starts),
            "mean": mean + smooth - datum_shifts(smooth),
        }
        return pd.DataFrame(columns, dates.astype(np.int64))[hours >= FEWEST_HOURS]

    @cached_property
    def known_steps(self) -> np.ndarray:
        """The days on which the screening took a datum step out."""
        jumps = np.abs(np.diff(self.hourly["mean_level"].to_numpy())) >= SMALLEST_STEP
        return self.times[1:][jumps].astype("datetime64[D]").astype(np.int64)

    @cached_property
    def yearly_highest(self) -> np.ndarray:
        """The highest surge of each year's worth of observed days."""
        highest = self.days["highest"].to_numpy()
        years = max(round(len(highest) / DAYS_A_YEAR), 1)
        return np.maximum.reduceat(highest, np.arange(years) * len(highest) // years)

    def rows(self, time: np.datetime64, hours: int) -> slice:
        """The rows within so many hours of a time."""
        first = np.searchsorted(self.times, time - hours * HOUR)
        return slice(first, np.searchsorted(self.times, time + hours * HOUR, "right"))


class Failed(NamedTuple):
    """A neighbour that has no screened record."""

    id: str
    reason: str = ""


def shared_days(one: Gauge, other: Gauge, column: str) -> tuple[pd.Series, pd.Series]:
    """A column of each gauge's `days`, on those that both observed."""
    return one.days[column].align(other.days[column], join="inner")


def storm_ratio(site: Gauge, neighbour: Gauge) -> float:
    """The site's surge for each metre of the neighbour's, on their stormiest shared days."""
    ours, theirs = shared_days(site, neighbour, "highest")
    return float((ours.quantile(0.99) - ours.median()) / (theirs.quantile(0.99) - theirs.median()))
