"""Still-water return levels on the record's datum."""

from dataclasses import dataclass, replace

import pandas as pd

from surgemax.common.messages import Concerns, Message, as_message
from surgemax.config.keywords import Keywords
from surgemax.hazard.cyclones.missed import with_lower_bounds
from surgemax.hazard.water.datums import datums
from surgemax.hazard.water.levels import noted_water_maxima, water_levels
from surgemax.hazard.water.mean_level import follow_mean_level
from surgemax.station.answer.posterior import (
    Posterior,
    check_floods_against_source,
    fit_station,
)
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.source import Source, position
from surgemax.station.result import Result, as_written, stored, unstored


@dataclass(frozen=True, kw_only=True, eq=False)
class StillWater(Result):
    """`mean_level` and `mean_higher_high_water` are those of `year`, before the `rise`."""

    STAGE = "water"
    levels: pd.DataFrame = stored("water_levels.csv")
    maxima: pd.DataFrame = stored("water_maxima.csv", optional=True)  # above mean level
    hourly: pd.DataFrame = unstored(optional=True)  # with the water level's own mean level
    posterior: Posterior = unstored()  # of heights above mean level
    datum: str | None
    year: int
    rise: float
    mean_level: float
    mean_higher_high_water: float


def fit_water(source: Source, screened: Screened, settings: Keywords) -> StillWater:
    """The headline's fit, to the annual maxima of level less mean level."""
    blocks, periods, rise = settings.blocks, settings.return_periods, settings.water.rise
    hourly, window = follow_mean_level(
        screened.hourly, screened.harmonics.offset, settings.tide.span
    )
    screened = replace(screened, hourly=hourly, harmonics=replace(screened.harmonics, offset=0.0))
    maxima, notes = noted_water_maxima(hourly, blocks.first_month, blocks.min_end_share)
    maxima = with_lower_bounds(maxima, screened.missed_years)
    if window:
        text = (
            f"The paper's mean level lags the record's last years, so the water level's is "
            f"smoothed over {window} years."
        )
        notes.append(Message(text, code="mean_level_window"))
    prior = settings.prior.for_water(*position(source, settings))
    posterior = fit_station(maxima, "water", prior, screened, settings)
    check_floods_against_source(posterior.record, source, settings)
    planes, datum = datums(hourly, settings.water.year), settings.datum or source.datum
    if planes.period:
        datum = f"{datum or 'the datum'} as read from {planes.period}"
    base = planes.mean_level + rise
    levels = water_levels(posterior.fit, periods, planes, rise).assign(
        **{name: base + other.return_level(periods) for name, other in posterior.without.items()}
    )
    own = [Message(note, concerns=Concerns.WATER, code=as_message(note).code) for note in notes]
    return StillWater(
        levels=as_written(levels),
        posterior=posterior,
        maxima=as_written(maxima),
        hourly=hourly,
        datum=datum,
        year=planes.year,
        rise=rise,
        mean_level=planes.mean_level,
        mean_higher_high_water=planes.mean_higher_high_water,
        notes=[*own, *planes.notes, *posterior.record.notes],
    )
