"""The tidal datums of a record over an epoch, as heights above the record's zero."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message
from surgemax.hazard.water.datums import NODAL_CYCLE_HOURS, TIDAL_DAY_HOURS, last_year, tops
from surgemax.hazard.water.mean_curve import decimal_years, mean_curve
from surgemax.quality.slow_level import daily_means
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.surge import high_waters

EPOCH_YEARS = 19  # a cycle of the moon's node
LEAST_COVER = 0.5  # of the days of an epoch that was asked for
DRY_SHARE = 0.8  # a gauge that sees fewer low waters than this for each high water dries out


@dataclass(frozen=True)
class TidalDatums:
    """`heights` are HAT, MHHW, MHW, MSL, MLW, MLLW and LAT, and `notes` explain any NaN."""

    epoch: tuple[int, int]
    cover: float  # the share of the epoch's days that have levels
    heights: dict[str, float]
    notes: tuple[Message, ...] = ()

    def height(self, name: str) -> float:
        """The height of a datum that levels are to stand on."""
        if math.isnan(self.heights[name]):
            raise SurgemaxError(
                f"`output_datum`: the record gives no {name}. {' '.join(self.notes)} "
                "Give the datum's name and height instead, or choose MSL.",
                code="no_tidal_datum",
            )
        return self.heights[name]


def tidal_datums(
    hourly: pd.DataFrame,
    harmonics: Harmonics,
    epoch: tuple[int, int] | None = None,
    key: str = "epoch",
) -> TidalDatums:
    """From the water level's record, by default over its last 19 years. Errors name the `key`.

    Each mean is that of the predicted tide plus the mean departure of what was observed, so that
    gaps do not bias it. HAT and LAT are the extremes predicted for a nodal cycle.
    """
    times, seen = hourly["time"].to_numpy(), hourly["level"].notna().to_numpy()
    first, last = epoch or _last_years(times[seen], last_year(hourly))
    start, end = _new_year(first), _new_year(last + 1)
    part = hourly.iloc[slice(*np.searchsorted(times, [start, end]))]
    tide = part["tide"].to_numpy()
    heights = (part["level"] - part["mean_level"]).to_numpy()
    daily = daily_means(heights - tide)
    cover = min(np.isfinite(daily).sum() / max((end - start) / np.timedelta64(1, "D"), 1), 1.0)
    if epoch and cover < LEAST_COVER:
        held = "-".join(str(int(year)) for year in decimal_years(times[seen][[0, -1]]))
        raise SurgemaxError(
            f"`{key}`: the record ({held}) has levels on only {cover:.0%} of the days of "
            f"{first}-{last}. Choose years that it covers by half or more, or give the datum's "
            "published height.",
            code="epoch_not_covered",
        )
    span = (
        np.arange(start, end, np.timedelta64(10, "D")) if epoch else part["time"].to_numpy()[::240]
    )
    surge = float(np.nanmean(daily))
    mean = float(mean_curve(hourly).at(decimal_years(span)).mean()) + surge
    cycle = _nodal_cycle(hourly, harmonics, end)
    highs, highs_seen = _high_waters(tide, heights - surge, cycle)
    lows, lows_seen = _high_waters(-tide, surge - heights, -cycle)
    notes = []
    if not highs_seen:
        highs = lows = np.full(3, np.nan)
        text = "The record shows no tide, so MSL is its only tidal datum."
        notes.append(Message(text, concerns=Concerns.WATER, code="no_tidal_datums"))
    elif lows_seen < DRY_SHARE * highs_seen:
        lows = np.full(3, np.nan)
        text = (
            f"The gauge saw {highs_seen:.0%} of the high waters of {first}-{last} but only "
            f"{lows_seen:.0%} of the low ones, as if it dries out. So it gives no MLW, MLLW or "
            "LAT, and its MSL rests on the fitted tide."
        )
        notes.append(Message(text, concerns=Concerns.WATER, code="low_waters_unseen"))
    names = "HAT", "MHHW", "MHW", "MSL", "MLW", "MLLW", "LAT"
    levels = mean + np.concatenate([highs, [0], -lows[::-1]])
    found = dict(zip(names, levels.tolist(), strict=True))
    return TidalDatums((first, last), float(cover), found, tuple(notes))


def _new_year(year: int) -> np.datetime64:
    return np.datetime64(year - 1970, "Y").astype("datetime64[s]")


def _last_years(times: np.ndarray, last: int) -> tuple[int, int]:
    first = times[np.searchsorted(times, _new_year(last + 1 - EPOCH_YEARS))]
    return int(decimal_years(first)), last


def _nodal_cycle(hourly: pd.DataFrame, harmonics: Harmonics, end: np.datetime64) -> np.ndarray:
    """The hourly tide for 18.6 years up to `end`, predicted afresh if the record is too short."""
    if len(hourly) >= NODAL_CYCLE_HOURS:
        row = max(int(np.searchsorted(hourly["time"].to_numpy(), end)), NODAL_CYCLE_HOURS)
        return hourly["tide"].to_numpy()[row - NODAL_CYCLE_HOURS : row]
    if not harmonics.names:
        return np.zeros(NODAL_CYCLE_HOURS)
    times = end + np.arange(-NODAL_CYCLE_HOURS, 0) * np.timedelta64(1, "h")
    return harmonics.predict(times) - harmonics.offset


def _high_waters(
    tide: np.ndarray, heights: np.ndarray, cycle: np.ndarray
) -> tuple[np.ndarray, float]:
    """The highest, mean higher and mean high water, and the share of high waters that was seen."""
    crests = high_waters(tide)[0]
    crests = crests[tide[crests] > tide[crests - 1]]
    around = crests + np.array([[-1], [0], [1]])
    # Where readings are hours apart, a high water is set against the tide of those that exist.
    predicted = np.where(np.isnan(heights[around]), np.nan, tide[around])
    excess = np.fmax.reduce(heights[around]) - np.fmax.reduce(predicted)
    if np.isnan(excess).all():
        return np.full(3, np.nan), 0.0
    peaks = tops(tide, crests)
    # Tidal days part half way between the usual times of high water, so that each holds two.
    usual = np.angle(np.exp(4j * np.pi * crests / TIDAL_DAY_HOURS).sum()) / (4 * np.pi)
    days = np.flatnonzero(np.diff(np.floor(crests / TIDAL_DAY_HOURS - usual + 0.25), prepend=-1))
    higher = np.maximum.reduceat(peaks, days)
    higher_excess = np.maximum.reduceat(peaks + excess, days) - higher
    if np.isnan(higher_excess).all():  # no day was seen whole
        higher_excess = excess
    mean_high = peaks.mean() + np.nanmean(excess)
    mean_higher = max(higher.mean() + np.nanmean(higher_excess), mean_high)
    crests = high_waters(cycle)[0]
    highest = tops(cycle, crests[cycle[crests] > cycle[crests - 1]]).max(initial=mean_higher)
    return np.array([highest, mean_higher, mean_high]), float(
        np.isfinite(heights[around[1]]).mean()
    )
