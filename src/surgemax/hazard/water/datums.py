"""Mean level and mean higher high water on the record's datum, from which users can convert."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.water.mean_curve import MeanCurve, decimal_years, mean_curve
from surgemax.hazard.water.mean_level import RECENT_YEARS, recent_lag
from surgemax.hazard.water.shifts import Shifts

TIDAL_DAY_HOURS = 24.8412
NODAL_CYCLE_HOURS = round(18.61 * HOURS_A_YEAR)
MEAN_LEVEL_MATTERS = 0.05  # metres
SLIVER_HOURS = 0.05 * HOURS_A_YEAR  # a last year with fewer is an artefact of the cut


@dataclass(frozen=True)
class Datums:
    """Metres on the record's datum in one calendar year, and what was assumed."""

    year: int
    mean_level: float
    mean_higher_high_water: float
    notes: tuple[str, ...] = ()
    period: str = ""  # when this datum held, if the record has another that lasts


def datums(hourly: pd.DataFrame, year: int | None = None, shifted: Shifts = ()) -> Datums:
    """The datums of a screened record in `year`, by default its last."""
    curve = mean_curve(hourly, shifted)
    if year is None:
        year = last_year(hourly)
    mean = float(curve.at(year + 0.5))
    outside = curve.assumption(year, mean)
    if year > curve.years[-1]:
        outside += (
            " That is no projection of sea level, and `water.rise` is added on top. To use a "
            "projection, set `water.year` to its base year and `water.rise` to its rise."
        )
    notes = [
        curve.step_note,
        Message(outside, Weight.REMARK, Concerns.WATER, code="year_outside_record"),
    ]
    if curve.years[-1] - RECENT_YEARS < year <= curve.years[-1]:
        notes.append(_against_recent_years(hourly, curve, year, mean))
    high_water = mean + higher_high_water(hourly)
    return Datums(year, mean, high_water, tuple(filter(None, notes)), curve.period)


def last_year(hourly: pd.DataFrame) -> int:
    """The last calendar year that holds more than a sliver of levels."""
    seen = hourly["time"].to_numpy()[hourly["level"].notna()]
    return int(decimal_years(seen[-min(len(seen), int(SLIVER_HOURS))]))


def _against_recent_years(hourly: pd.DataFrame, curve: MeanCurve, year: int, mean: float) -> str:
    """A message if the stated mean level is not that of the last five years."""
    lag, recent = recent_lag(hourly), curve.years > curve.years[-1] - RECENT_YEARS
    observed = curve.levels[recent].mean() + lag
    if abs(mean - observed) <= MEAN_LEVEL_MATTERS:
        return ""
    text = (
        f"The mean level of {year} is taken as {mean:.2f} m, but the last five years averaged "
        f"{observed:.2f} m."
    )
    if abs(lag) <= MEAN_LEVEL_MATTERS and abs(mean - observed) <= 2 * MEAN_LEVEL_MATTERS:
        text += " The record's trend accounts for that."
        return Message(text, Weight.REMARK, Concerns.WATER, code="mean_level_on_trend")
    remedy = (
        "If the gauge's zero has moved, correct it with `shift`. If the sea has, and will stay so, "
        f"add {observed - mean:+.2f} to `water.rise` and `accept` this."
    )
    return Message(f"{text} {remedy}", Weight.REVIEW, Concerns.WATER, code="mean_level_lags")


def higher_high_water(hourly: pd.DataFrame) -> float:
    """Each tidal day's highest predicted tide above mean level, averaged over a nodal cycle."""
    tide = hourly["tide"].to_numpy()[-NODAL_CYCLE_HOURS:]
    crests = 1 + np.flatnonzero((tide[1:-1] > tide[:-2]) & (tide[1:-1] >= tide[2:]))
    if not len(crests):
        return float(tide.max())
    days = np.flatnonzero(np.diff(crests // TIDAL_DAY_HOURS, prepend=-1))
    return float(np.maximum.reduceat(tops(tide, crests), days).mean())


def tops(tide: np.ndarray, crests: np.ndarray) -> np.ndarray:
    """High water falls between the hours: the top of the parabola through three at each crest."""
    before, peak, after = tide[crests - 1], tide[crests], tide[crests + 1]
    return peak + (after - before) ** 2 / (8 * (2 * peak - before - after))
