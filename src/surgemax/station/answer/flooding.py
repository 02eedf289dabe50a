"""What the water levels mean on the ground: days of flooding, and a storm for a flood model."""

from dataclasses import dataclass

import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message
from surgemax.config.keywords import Keywords
from surgemax.hazard.design import flood_days, hydrograph
from surgemax.hazard.design.levels import Hazard
from surgemax.station.answer.design import Design
from surgemax.station.answer.water import NoWater, StillWater
from surgemax.station.result import Result, as_written, no_rows, stored


@dataclass(frozen=True, kw_only=True, eq=False)
class Flooding(Result):
    """Levels are on the output datum, which each table names."""

    STAGE = "flooding"
    days: pd.DataFrame = stored("flood_days.csv", optional=True)
    hydrograph: pd.DataFrame = stored("hydrograph.csv", optional=True)


def assess_flooding(water: StillWater | NoWater, design: Design, settings: Keywords) -> Flooding:
    """The past flood days need no projection."""
    if isinstance(water, NoWater):
        return Flooding()
    days, storm = no_rows("flood_days.csv"), no_rows("hydrograph.csv")
    if settings.thresholds:
        days = _flood_days(water, design, settings)
    peaks = dict(zip(water.levels["period"], water.levels["predictive"], strict=True))
    try:
        storm, notes = hydrograph.hydrograph(water.hourly, water.mean_level + water.rise, peaks)
    except SurgemaxError as error:
        notes = [Message(str(error), concerns=Concerns.WATER, code="no_hydrograph")]
    return Flooding(
        days=as_written(days).assign(datum=water.datum_name),
        hydrograph=as_written(storm).assign(datum=water.datum_name),
        notes=list(notes),
    )


def _flood_days(water: StillWater, design: Design, settings: Keywords) -> pd.DataFrame:
    daily, thresholds = flood_days.DailyHighs.of(water.hourly), settings.thresholds
    flood_days.check_thresholds(daily, thresholds, water.datum)
    past = flood_days.past_flood_days(daily, thresholds)
    if design.baseline_level is None:
        return past
    hazard, first_year = Hazard.of(water.posterior.fit, []), int(design.future["year"].min())
    future = flood_days.future_flood_days(
        daily, thresholds, hazard, design.baseline_level, design.scenarios, first_year
    )
    return pd.concat([past, future], ignore_index=True)
