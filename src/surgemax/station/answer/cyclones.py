"""The tropical cyclones that reached the gauge, by their tracks alone."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.config.keywords import Keywords
from surgemax.hazard.cyclones.missed import STORM_FORCE
from surgemax.hazard.cyclones.passages import FELT, last_year_tracked, passages, tracks_near
from surgemax.hazard.cyclones.tracks import GALE, read_tracks, shipped_tracks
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

    @property
    def storms(self) -> pd.DataFrame:
        """Those that brought a gale."""
        return self.felt[self.felt["wind_kt"] >= GALE]


def find_cyclones(source: Source, settings: Keywords) -> Cyclones:
    """None are found for the synthetic gauge, whose storms are not real."""
    if source.synthetic or not settings.cyclones.use:
        return Cyclones()
    own = settings.cyclones.tracks
    latitude, longitude = position(source, settings)
    tracks = read_tracks(Path(own).expanduser()) if own else None
    if latitude is None or longitude is None:
        return Cyclones(notes=[Message(NO_POSITION, Weight.REMARK)])
    tracks = shipped_tracks() if tracks is None else tracks
    points = tracks_near(tracks, latitude, longitude)
    felt = passages(points, latitude, longitude, FELT)
    if (felt["wind_kt"] >= GALE).any():
        years = points["time"].min().year, last_year_tracked(tracks, latitude, longitude)
        matters = felt["wind_kt"].max() >= STORM_FORCE
        return Cyclones(
            points, felt, [_limits(*years, source.hourly["time"].iloc[[0, -1]], matters)]
        )
    if own and len(
        passages(tracks_near(shipped_tracks(), latitude, longitude), latitude, longitude)
    ):
        text = f"Cyclones reach this gauge, but none in {own} does. Give its basin's tracks."
        return Cyclones(notes=[Message(text, Weight.REVIEW)])
    return Cyclones()


def _limits(first: int, last: int, span: pd.Series, matters: bool) -> Message:
    text = (
        f"The tracks of tropical cyclones have winds in this basin for {first}-{last}. Winter "
        "storms are not covered."
    )
    if first <= span.min().year and span.max().year <= last:
        return Message(text, Weight.ROUTINE)
    text += " The record's other years were not checked."
    return Message(text, Weight.REMARK if matters else Weight.ROUTINE)
