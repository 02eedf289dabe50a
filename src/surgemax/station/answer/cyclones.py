"""The tropical cyclones that reached the gauge, by their tracks alone."""

import math
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.config.keywords import Keywords
from surgemax.hazard.cyclones.coverage import covered_years, lacking, spans_of
from surgemax.hazard.cyclones.missed import STORM_FORCE, as_recorded, unlisted
from surgemax.hazard.cyclones.passages import FELT, last_year_tracked, passages, tracks_near
from surgemax.hazard.cyclones.tracks import GALE, read_tracks, shipped_tracks
from surgemax.quality.periods import without_periods
from surgemax.records.gauges.notes import Notes
from surgemax.station.as_read.source import Source, position
from surgemax.station.as_read.tide import period_table

NO_POSITION = (
    "No check was made for missed tropical cyclones, as that needs `latitude` and `longitude`."
)
_REMEDY = "Give tracks for this basin and all the record's years, or remove `cyclones.tracks`"


def _no_points() -> pd.DataFrame:
    columns = ["storm", "name", "time", "latitude", "longitude", "wind", "rough", "follows"]
    return pd.DataFrame(columns=columns).astype({"time": "datetime64[s]", "follows": bool})


@dataclass(frozen=True, eq=False)
class Cyclones:
    """The tracks' `points` near the gauge, and the storms that were `felt`, strongest first."""

    points: pd.DataFrame = field(default_factory=_no_points)
    felt: pd.DataFrame = field(default_factory=lambda: passages(_no_points(), 0, 0))
    notes: list[str] = field(default_factory=list)
    unchecked: list[int] = field(default_factory=list)  # the record's years with too few tracks

    @property
    def storms(self) -> pd.DataFrame:
        """Those that brought a gale."""
        return self.felt[self.felt["wind_kt"] >= GALE]


def find_cyclones(source: Source, settings: Keywords) -> Cyclones:
    """None are found for the synthetic gauge, whose storms are not real."""
    if source.synthetic or not settings.cyclones.use:
        return Cyclones()
    name, read = settings.cyclones.tracks, Notes()
    latitude, longitude = position(source, settings)
    tracks = read_tracks(Path(name).expanduser(), read) if name else None
    notes = read.sentences()
    if latitude is None or longitude is None:
        unplaced = Message(NO_POSITION, Weight.REMARK, code="cyclones_no_position")
        return Cyclones(notes=[*notes, unplaced])
    place = latitude, longitude
    used = shipped_tracks() if tracks is None else tracks
    points = tracks_near(used, *place)
    felt, absent = passages(points, *place, FELT), Cyclones().felt
    if tracks is not None:
        absent = passages(lacking(points, tracks_near(shipped_tracks(), *place), place), *place)
    start, end = source.hourly["time"].iloc[[0, -1]].dt.year
    years = list(range(start, end + 1))
    if not (felt["wind_kt"] >= GALE).any():
        if absent.empty:
            return Cyclones(notes=notes)
        text = f"Cyclones reach this gauge, but none in {name} does. {_REMEDY}."
        elsewhere = Message(text, Weight.REVIEW, code="tracks_elsewhere")
        return Cyclones(notes=[*notes, elsewhere], unchecked=years)
    # A user's file clears no year in which it lacks a storm that we know of.
    tracked = covered_years(points, last_year_tracked(used, *place))
    covered = sorted(set(tracked) - set(absent["time"].dt.year))
    unchecked = [year for year in years if year not in covered]
    matters = max([*felt["wind_kt"], *absent["wind_kt"]]) >= STORM_FORCE
    notes += [_limits(covered, unchecked, matters), *_on_absent(absent, source, settings)]
    return Cyclones(points, felt, notes, unchecked)


def _on_absent(absent: pd.DataFrame, source: Source, settings: Keywords) -> list[Message]:
    """Strong storms that the user's tracks lack and that the gauge missed, by our own."""
    if absent.empty:
        return []
    hourly = without_periods(source.hourly, period_table(settings.exclude))
    storms = as_recorded(absent, hourly, hourly.assign(surge=math.nan), math.inf)
    storms = storms[storms["missed"] & (storms["wind_kt"] >= STORM_FORCE)]
    if (storms := unlisted(storms, [flood.known().time for flood in settings.floods])).empty:
        return []
    text = (
        f"{settings.cyclones.tracks} lacks strong cyclones that the gauge missed, "
        f"such as {storms['title'].iloc[0]}, so the levels may be too low. {_REMEDY}."
    )
    return [Message(text, Weight.REVIEW, code="tracks_incomplete")]


def _limits(covered: list[int], unchecked: list[int], matters: bool) -> Message:
    text = (
        f"The tracks of tropical cyclones have winds in this basin for "
        f"{spans_of(covered) or 'too few years'}. Winter storms are not covered."
    )
    if not unchecked:
        return Message(text, Weight.ROUTINE, code="tracks_years")
    text += f" The record's other years were not checked: {spans_of(unchecked)}."
    return Message(
        text, Weight.REMARK if matters else Weight.ROUTINE, code="tracks_years_unchecked"
    )
