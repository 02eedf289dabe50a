"""The tropical cyclones that reached the gauge, by their tracks alone."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.config.keywords import Keywords
from surgemax.hazard.cyclones.coverage import covered_years, lacking, spans_of
from surgemax.hazard.cyclones.missed import STORM_FORCE
from surgemax.hazard.cyclones.passages import FELT, last_year_tracked, passages, tracks_near
from surgemax.hazard.cyclones.tracks import GALE, read_tracks, shipped_tracks
from surgemax.records.gauges.notes import Notes
from surgemax.station.as_read.source import Source, position

NO_POSITION = (
    "No check was made for missed tropical cyclones, as that needs `latitude` and `longitude`."
)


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
    points = tracks_near(shipped_tracks(), *place)
    last = last_year_tracked(shipped_tracks(), *place) if len(points) else 0
    if tracks is not None:
        own = tracks_near(tracks, *place)
        ours = lacking(own, points, place)
        notes += _on_own(str(name), passages(own, *place), passages(ours, *place))
        points = pd.concat([own, ours], ignore_index=True)
    felt = passages(points, *place, FELT)
    if not (felt["wind_kt"] >= GALE).any():
        return Cyclones(notes=notes)
    covered = covered_years(points, max(last, points["time"].max().year))
    start, end = source.hourly["time"].iloc[[0, -1]].dt.year
    unchecked = [year for year in range(start, end + 1) if year not in covered]
    matters = felt["wind_kt"].max() >= STORM_FORCE
    return Cyclones(points, felt, [*notes, _limits(covered, unchecked, matters)], unchecked)


def _on_own(name: str, own: pd.DataFrame, ours: pd.DataFrame) -> list[Message]:
    """A user's file clears no year or sea by leaving it out."""
    if ours.empty:
        return []
    if own.empty:
        text = (
            f"Cyclones reach this gauge, but none in {name} does, so our own tracks were used. "
            "Give its basin's tracks, or remove `cyclones.tracks`."
        )
        return [Message(text, Weight.REVIEW, code="tracks_elsewhere")]
    years = ours["time"].dt.year
    text = (
        f"{name} has {len(own)} of the cyclones that brought a gale here. Our own tracks gave "
        f"{len(ours)} more, in {spans_of(list(range(years.min(), years.max() + 1)))}."
    )
    return [Message(text, code="tracks_joined")]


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
