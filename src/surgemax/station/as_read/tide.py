"""Fit the mean level and the tide, with the excluded periods as gaps, and flag faults."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.hazard.water.shifts import Shifts
from surgemax.hazard.weather.length import mean_level_span
from surgemax.quality.flags import find_flags
from surgemax.quality.missingness.completeness import monthly_completeness
from surgemax.quality.periods import within
from surgemax.station.as_read.maxima import MIN_MAXIMA, PAPER_YEARS
from surgemax.station.as_read.source import Source
from surgemax.station.result import Result, as_written, stored
from surgemax.tides.astronomy import CONSTITUENTS
from surgemax.tides.decompose import decompose
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.surge import residual_surge

MOSTLY_TIDE = 0.5  # of the variance
Periods = Sequence[Sequence[str]]  # [start, end] in UTC, both included


@dataclass(frozen=True, kw_only=True, eq=False)
class Tide(Result):
    """`hourly` is `time, level, mean_level, tide`, with a row for every hour."""

    STAGE = "tide"
    hourly: pd.DataFrame = stored("tide.parquet")
    constituents: pd.DataFrame = stored("constituents.csv")
    explained: float
    residual_sd: float
    mean_level_change: float
    latitude: float
    offset: float
    span: float | None = None  # of the mean level, if a short record called for a longer one

    @property
    def harmonics(self) -> Harmonics:
        """The fitted tide, for predictions at any time."""
        table = self.constituents.set_index("constituent")
        names = [name for name in CONSTITUENTS if name in table.index]
        amplitude, phase = table.loc[names, ["amplitude", "phase"]].to_numpy(float).T
        return Harmonics(tuple(names), amplitude, phase, self.latitude, self.offset)


@dataclass(frozen=True, kw_only=True, eq=False)
class FirstTide(Tide):
    """The fit in which the flags are found. It is stored only if the station leaves them out."""

    STAGE = "screening"
    hourly: pd.DataFrame = stored("screening/tide.parquet")
    constituents: pd.DataFrame = stored("screening/constituents.csv")


@dataclass(frozen=True, kw_only=True, eq=False)
class Flags(Result):
    """Clock errors, spikes, flat lines and datum steps."""

    STAGE = "flags"
    table: pd.DataFrame = stored("flags.csv")


def period_table(periods: Periods) -> pd.DataFrame:
    """The config's periods as `start, end`."""
    return pd.DataFrame(list(periods), columns=["start", "end"], dtype="datetime64[s]")


def fit_tide(
    source: Source,
    latitude: float | None,
    span: float,
    exclude: Periods,
    shift: Shifts = (),
    min_years: int | None = None,
    holds: str | None = None,
) -> Tide:
    """The tide of the record, corrected by `shift` and less the periods under `exclude`."""
    listed = within(source.hourly["time"].to_numpy(), period_table(exclude))
    gaps = {"listed under `exclude`": listed} if exclude else {}
    series, corrected = _shifted(source.hourly, shift)
    series, notes = _with_gaps(series, gaps)
    latitude = source.latitude if latitude is None else latitude
    # A record that the paper's estimators may fit keeps its span, wherever its blocks begin.
    enough = (min_years if min_years and min_years >= MIN_MAXIMA else PAPER_YEARS) - 1
    own = (
        mean_level_span(series, span, enough, min_end_share=0) if series["level"].count() else span
    )
    tide = _fit(series, latitude, own, [*corrected, *notes])
    if holds == "surge" and tide.explained <= MOSTLY_TIDE:  # or the verdict asks about it
        return _no_tide(tide, [*corrected, *notes])
    return tide if own == span else replace(tide, span=own)


def _no_tide(fitted: Tide, notes: list[str]) -> Tide:
    """Surges stay as they were given, mean and seasons included."""
    return replace(
        fitted,
        hourly=fitted.hourly.assign(mean_level=0.0, tide=0.0),
        constituents=fitted.constituents[:0],
        explained=0.0,
        residual_sd=fitted.hourly["level"].std(),
        mean_level_change=0.0,
        offset=0.0,
        notes=notes,
    )


def _shifted(series: pd.DataFrame, shifts: Shifts) -> tuple[pd.DataFrame, list[str]]:
    notes: list[str] = []
    for shift in shifts:
        times = series["time"]
        rows = times.between(shift["from"] or times.iloc[0], shift["to"] or times.iloc[-1])
        if not rows.any():
            raise SurgemaxError(
                f"`shift`: the stretch of {shift['by']:+g} m holds no level of the record, which "
                f"runs from {times.iloc[0]:%Y-%m-%d} to {times.iloc[-1]:%Y-%m-%d}. Check "
                "`from` and `to`.",
                code="empty_shift",
            )
        series = series.assign(level=series["level"] + shift["by"] * rows)
        first, last = times[rows].iloc[[0, -1]]
        text = f"`shift` adds {shift['by']:+g} m from {first:%Y-%m-%d} to {last:%Y-%m-%d}."
        notes.append(Message(text, code="shifted"))
    return series, notes


def fit_first_tide(
    source: Source,
    latitude: float | None,
    span: float,
    exclude: Periods,
    shift: Shifts = (),
    min_years: int | None = None,
    holds: str | None = None,
) -> FirstTide:
    """`fit_tide`, before any flagged period is left out."""
    return FirstTide(**vars(fit_tide(source, latitude, span, exclude, shift, min_years, holds)))


def flag_faults(tide: Tide) -> Flags:
    """What the four detectors find."""
    return Flags(table=as_written(find_flags(tide.hourly)))


def without_flags(
    first: Tide, flags: Flags, kinds: Sequence[str], keep: Periods, span: float
) -> Tide:
    """The tide once periods with these kinds of flag are gaps, apart from those under `keep`."""
    if not kinds:
        return Tide(**vars(first))
    series = first.hourly[["time", "level"]]
    times, table = series["time"].to_numpy(), flags.table
    kept = within(times, period_table(keep))
    gaps = {
        f"flagged `{kind}`": within(times, table[table["kind"] == kind]) & ~kept
        for kind in kinds
        if (table["kind"] == kind).any()
    }
    series, notes = _with_gaps(series, gaps)
    tide = _fit(series, first.latitude, first.span or span, notes)
    if first.constituents.empty:
        tide = _no_tide(tide, notes)
    return replace(tide, span=first.span, notes=list(dict.fromkeys([*first.notes, *tide.notes])))


def _with_gaps(series: pd.DataFrame, gaps: dict[str, np.ndarray]) -> tuple[pd.DataFrame, list[str]]:
    notes: list[str] = []
    for reason, hours in gaps.items():
        text = f"{series['level'][hours].count():,} hours {reason} count as gaps."
        notes.append(Message(text, code="excluded"))
        series = series.assign(level=series["level"].mask(hours))
    return series, notes


def _fit(series: pd.DataFrame, latitude: float | None, span: float, notes: list[str]) -> Tide:
    hourly, harmonics = decompose(series, latitude, span)
    if latitude is None:
        text = f"With no latitude, nodal corrections use {harmonics.latitude:g} degrees north."
        notes.append(Message(text, Weight.ROUTINE, code="no_latitude"))
    if unresolved := ", ".join(harmonics.unresolved):
        text = f"Left out, as the record is too short or coarse to resolve them: {unresolved}."
        notes.append(Message(text, code="unresolved_constituents"))
    table = pd.DataFrame(
        {"constituent": harmonics.names, "amplitude": harmonics.amplitude, "phase": harmonics.phase}
    )
    variance = residual_surge(hourly)["surge"].var()
    return Tide(
        hourly=hourly,
        constituents=as_written(table.sort_values("amplitude", ascending=False, ignore_index=True)),
        explained=1 - variance / hourly["level"].var(),
        residual_sd=variance**0.5,
        mean_level_change=hourly["mean_level"].iloc[-1] - hourly["mean_level"].iloc[0],
        latitude=harmonics.latitude,
        offset=harmonics.offset,
        notes=notes,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Completeness(Result):
    """`year, month, observed, size`."""

    STAGE = "completeness"
    table: pd.DataFrame = stored("completeness.csv")


def measure_completeness(hourly: pd.DataFrame, years: tuple[int, int] | None) -> Completeness:
    """For `years`, or else the record's own."""
    times = hourly["time"].to_numpy()[hourly["level"].notna()]
    return Completeness(table=monthly_completeness(times, years))
