"""The record less what is surely not storm surge, and its annual maxima."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from surgemax.common.messages import Concerns, Message, as_message
from surgemax.config.keywords import Keywords
from surgemax.extremes.maxima import annual_maxima
from surgemax.extremes.storm_maxima import storm_maxima
from surgemax.hazard.cyclones.missed import (
    as_recorded,
    cyclone_clause,
    hurricane_years,
    reach,
    unlisted,
    with_lower_bounds,
)
from surgemax.hazard.water.mean_level import hidden_steps
from surgemax.hazard.weather.length import require_a_year
from surgemax.quality.missingness.coarse import hours_between_high_waters, hours_between_readings
from surgemax.quality.screening.cut_off import with_cut_off
from surgemax.quality.screening.screen import Screening, screen
from surgemax.quality.screening.sea import storm_size
from surgemax.station.answer.cyclones import Cyclones
from surgemax.station.as_read.maxima import Surge, compute_surge, find_maxima, require_years
from surgemax.station.as_read.tide import Flags, Tide, period_table
from surgemax.station.result import Result, as_written, stored, unstored
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.surge import residual_surge


@dataclass(frozen=True, kw_only=True, eq=False)
class Screened(Result):
    """What the screening found, and the maxima behind the recommended level."""

    STAGE = "screened"
    findings: pd.DataFrame = stored("screening.csv")
    maxima: pd.DataFrame = stored("screened_maxima.csv")
    cyclones: pd.DataFrame = stored("cyclones.csv", optional=True)
    hourly: pd.DataFrame = unstored()
    surge: pd.DataFrame = unstored()
    harmonics: Harmonics = unstored()
    hours: int  # observed, so not those filled in
    hours_removed: int  # of those, as faults
    hours_filled: int = 0
    span: float | None = None  # as for `Tide`
    missed_years: list[int] = field(default_factory=list)  # with a hurricane, and no flood for it


def screen_record(
    tide: Tide, flags: Flags, settings: Keywords, cyclones: Cyclones | None = None
) -> Screened:
    """Screen the record, with the periods under `keep` left alone."""
    keep, storms = period_table(settings.keep), (cyclones or Cyclones()).storms
    require_a_year(tide.hourly)
    screening = screen(
        tide.hourly,
        tide.harmonics,
        flags.table,
        keep,
        tide.span or settings.tide.span,
        reach(storms),
    )
    surge, maxima, notes = _noted_maxima(screening.hourly, settings)
    hours = int(tide.hourly["level"].count()) - screening.hours_filled
    removed = hours - int(screening.hourly["level"].count())
    require_a_year(screening.hourly, "the screened record")
    if len(maxima) < (
        settings.fit.min_years or 0
    ):  # years that are only short are left to the verdict
        years = find_maxima(Surge(series=surge), **dict(settings.blocks)).table
        changed = bool(removed or screening.hours_filled)
        require_years(years, settings.fit.min_years, f"the {'screened ' * changed}record")
    storms = as_recorded(storms, screening.hourly, surge, storm_size(surge["surge"].to_numpy()))
    missed = unlisted(storms[storms["missed"]], [flood.known().time for flood in settings.floods])
    years, findings = (
        hurricane_years(missed, settings.blocks.first_month),
        _with_hidden_steps(screening),
    )
    for row in findings.index[findings["action"] == "doubtful"]:
        findings.at[row, "detail"] += cyclone_clause(storms, findings.at[row, "time"], "; ")
    return Screened(
        span=tide.span,
        findings=as_written(findings),
        maxima=with_lower_bounds(maxima, years),
        cyclones=storms,
        missed_years=years,
        hourly=screening.hourly,
        surge=surge,
        harmonics=screening.harmonics,
        hours=hours,
        hours_removed=removed,
        hours_filled=screening.hours_filled,
        notes=[
            Message(note, concerns=Concerns.SURGE, code=as_message(note).code) for note in notes
        ],
    )


def _with_hidden_steps(screening: Screening) -> pd.DataFrame:
    """The findings, and a row for each datum step that only the yearly means show."""
    findings, rows = screening.findings, []
    for jump in hidden_steps(screening.hourly, screening.harmonics.offset):
        after = residual_surge(screening.hourly)[24 * jump.day :].dropna()
        detail = (
            f"yearly means {abs(jump.size):.2f} m {'above' if jump.size > 0 else 'below'} the "
            "earlier ones, after a step at about this time; corrected in the water level only"
        )
        period, peak = after["time"].iloc[[0, -1]], after.loc[after["surge"].idxmax()]
        rows.append((*period, "datum", "adjusted", *peak, detail))
    steps = pd.DataFrame(rows, columns=findings.columns).astype(findings.dtypes)
    return pd.concat([findings, steps]).sort_values("start", kind="stable", ignore_index=True)


def bounded_maxima(hourly: pd.DataFrame, settings: Keywords) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The surge, and its annual maxima with `cut_off`, `coarse` and `dry` in place of `ecdf`."""
    return _noted_maxima(hourly, settings)[:2]


def _noted_maxima(
    hourly: pd.DataFrame, settings: Keywords
) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:
    surge, blocks = compute_surge(hourly, settings.surge).series, dict(settings.blocks)
    times, values = (surge[name].to_numpy() for name in ("time", "surge"))
    table = as_written(annual_maxima(times, values, blocks["first_month"]))
    table = with_watched_hours(hourly, table, settings)
    watched = (table["observed"] / table["size"]).to_numpy()
    maxima, notes = storm_maxima(table, watched, times, values, **blocks)
    return surge, with_cut_off(hourly, as_written(maxima)), notes


def with_watched_hours(
    hourly: pd.DataFrame, maxima: pd.DataFrame, settings: Keywords
) -> pd.DataFrame:
    """Count as observed the missing hours that can hide no storm."""
    between, dry = np.zeros(len(maxima), int), np.zeros(len(maxima), bool)
    if settings.surge == "residual":  # a skew surge counts tidal cycles, and needs hourly values
        month = settings.blocks.first_month
        at_low_water, dry = hours_between_high_waters(hourly, maxima, month)
        between = np.where(dry, at_low_water, hours_between_readings(hourly, maxima, month))
    return maxima.drop(columns="ecdf").assign(
        observed=maxima["observed"] + between, cut_off=False, coarse=(between > 0) & ~dry, dry=dry
    )
