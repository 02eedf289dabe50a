"""The record less what is surely not storm surge, and its annual maxima."""

from dataclasses import dataclass

import pandas as pd

from surgemax.config.keywords import Keywords
from surgemax.missingness.coarse import hours_between_readings
from surgemax.screening.cut_off import cut_off
from surgemax.screening.screen import screen
from surgemax.stages.maxima import compute_surge, find_maxima, require_years
from surgemax.stages.result import Result, stored, unstored
from surgemax.stages.tide import Flags, Tide, period_table
from surgemax.tides.harmonics import Harmonics


@dataclass(frozen=True, kw_only=True, eq=False)
class Screened(Result):
    """What the screening found, and the maxima behind the recommended level."""

    STAGE = "screened"
    findings: pd.DataFrame = stored("screening.csv")
    maxima: pd.DataFrame = stored("screened_maxima.csv")
    hourly: pd.DataFrame = unstored()
    surge: pd.DataFrame = unstored()
    harmonics: Harmonics = unstored()
    hours: int
    hours_removed: int


def screen_record(tide: Tide, flags: Flags, settings: Keywords) -> Screened:
    """Screen the record, with the periods under `keep` left alone."""
    keep = period_table(settings.keep)
    screening = screen(tide.hourly, tide.harmonics, flags.table, keep, settings.tide.span)
    surge, maxima = bounded_maxima(screening.hourly, settings)
    hours = int(tide.hourly["level"].count())
    removed = hours - int(screening.hourly["level"].count())
    require_years(
        maxima, settings.fit.min_years, "the screened record" if removed else "the record"
    )
    return Screened(
        findings=screening.findings,
        maxima=maxima,
        hourly=screening.hourly,
        surge=surge,
        harmonics=screening.harmonics,
        hours=hours,
        hours_removed=removed,
    )


def bounded_maxima(hourly: pd.DataFrame, settings: Keywords) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The surge, and its annual maxima with `cut_off` and `coarse` in place of `ecdf`."""
    surge, blocks = compute_surge(hourly, settings.surge), settings.blocks
    maxima = find_maxima(surge, blocks.first_month, blocks.min_end_share).table
    return surge.series, for_posterior(hourly, maxima, settings)


def for_posterior(hourly: pd.DataFrame, maxima: pd.DataFrame, settings: Keywords) -> pd.DataFrame:
    """Mark the maxima that are only lower bounds, and count coarsely read time as observed."""
    between = 0 * maxima["observed"]
    if settings.surge == "residual":  # a skew surge counts tidal cycles, and needs hourly values
        between += hours_between_readings(hourly, maxima, settings.blocks.first_month)
    return maxima.drop(columns="ecdf").assign(
        observed=maxima["observed"] + between, cut_off=cut_off(hourly, maxima), coarse=between > 0
    )
