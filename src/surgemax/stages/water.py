"""Still-water return levels on the record's datum."""

from dataclasses import dataclass

import pandas as pd

from surgemax.config.keywords import Keywords
from surgemax.stages.posterior import Posterior, fit_station, position
from surgemax.stages.result import Result, as_written, stored, unstored
from surgemax.stages.screened import Screened
from surgemax.stages.source import Source
from surgemax.water.datums import datums
from surgemax.water.levels import water_levels, water_maxima


@dataclass(frozen=True, kw_only=True, eq=False)
class StillWater(Result):
    """`mean_level` and `mean_higher_high_water` are those of `year`, before the `rise`."""

    STAGE = "water"
    levels: pd.DataFrame = stored("water_levels.csv")
    posterior: Posterior = unstored()  # of heights above mean level
    datum: str | None
    year: int
    rise: float
    mean_level: float
    mean_higher_high_water: float


def fit_water(source: Source, screened: Screened, settings: Keywords) -> StillWater:
    """The headline's fit, to the annual maxima of level less mean level."""
    blocks, periods, rise = settings.blocks, settings.return_periods, settings.water.rise
    maxima = water_maxima(screened.hourly, blocks.first_month, blocks.min_end_share)
    prior = settings.prior.for_water(*position(source, settings))
    posterior = fit_station(maxima, "water", prior, screened, settings)
    planes = datums(screened.hourly, settings.water.year)
    levels = water_levels(posterior.fit, periods, planes, rise).assign(
        without_floods=planes.mean_level + rise + posterior.gauge_only.return_level(periods)
    )
    return StillWater(
        levels=as_written(levels),
        posterior=posterior,
        datum=settings.datum or source.datum,
        year=planes.year,
        rise=rise,
        mean_level=planes.mean_level,
        mean_higher_high_water=planes.mean_higher_high_water,
        notes=[*planes.notes, *posterior.record.notes],
    )
