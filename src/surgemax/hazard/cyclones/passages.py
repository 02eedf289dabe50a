"""The wind that each storm brought to a place. It ranks the storms, and is no forecast."""

from typing import Any

import numpy as np
import pandas as pd

from surgemax.common.places import distance_km
from surgemax.hazard.cyclones.tracks import GALE

HURRICANE = 64  # knots
FELT = 20  # knots; a wide storm's surge reaches further than its estimated gale
FARTHEST_KM = 900  # no storm gives a gale from further, even between two points of its track
DECAY_KM = 500
BASIN_DEGREES = 30  # of longitude, either side
METRES_A_SECOND, KM_AN_HOUR = 0.514444, 1.852  # in a knot
FORWARD_SHARE = 0.75  # of the storm's speed; with less, fast storms' surges are underrated
COLUMNS = ["storm", "name", "time", "distance_km", "wind_kt", "title", "rough"]


def tracks_near(tracks: pd.DataFrame, latitude: float, longitude: float) -> pd.DataFrame:
    """The points with winds near a place. `follows` marks those next after the row before."""
    windy = np.flatnonzero(tracks["wind"].notna())
    near = np.flatnonzero(
        np.abs(tracks["latitude"].to_numpy()[windy] - latitude) < FARTHEST_KM / 111
    )
    places = (tracks[name].to_numpy()[windy[near]] for name in ("latitude", "longitude"))
    near = near[distance_km(latitude, longitude, *places) < FARTHEST_KM]
    points = tracks.iloc[windy[near]].astype({"storm": "str", "name": "str"}).reset_index(drop=True)
    same = points["storm"] == points["storm"].shift()
    return points.assign(follows=same & (np.diff(near, prepend=-2) == 1))


def last_year_tracked(tracks: pd.DataFrame, latitude: float, longitude: float) -> int:
    """The last year with winds in a place's basin. Some agencies report a year behind others."""
    east = (tracks["longitude"] - longitude + 180) % 360 - 180
    north = tracks["latitude"]
    same_side = (north * latitude >= 0) | ((north - latitude).abs() < FARTHEST_KM / 111)
    near = same_side & (east.abs() < BASIN_DEGREES)
    return int(
        max(tracks.loc[near & tracks["wind"].notna(), "time"].dt.year.nlargest(1), default=0)
    )


def passages(
    points: pd.DataFrame, latitude: float, longitude: float, least: float = GALE
) -> pd.DataFrame:
    """The storms among `tracks_near`'s points that brought `least` knots, strongest first.

    `time` is the hour of strongest wind, and `distance_km` the closest approach.
    """
    hours = _hourly(points, latitude, longitude)
    distance = distance_km(latitude, longitude, hours["latitude"], longitude + hours["east"])
    even = wind_at(hours["wind"], distance, hours["latitude"])
    moving = even + FORWARD_SHARE * hours["forward"] * np.exp(-((distance / DECAY_KM) ** 2))
    hours = hours.assign(distance_km=distance, even=even, wind_kt=np.minimum(moving, hours["wind"]))
    by_storm = hours.groupby("storm")
    found = hours.loc[by_storm["even"].idxmax()].assign(
        wind_kt=by_storm["wind_kt"].max().to_numpy(),
        distance_km=by_storm["distance_km"].min().to_numpy(),
        peak=by_storm["wind"].max().to_numpy(),
    )
    found = found[found["wind_kt"] >= least].round({"distance_km": 0, "wind_kt": 0})
    titles = [_title(storm, latitude, longitude) for storm in found.itertuples()]
    found = found.assign(title=pd.Series(titles, found.index, "str"))
    return found.sort_values(["wind_kt", "storm"], ascending=False, ignore_index=True)[COLUMNS]


def wind_at(knots: np.ndarray, distance: np.ndarray, latitude: np.ndarray) -> np.ndarray:
    """The wind so many km from a still storm. The radius is Willoughby and others' (2006)."""
    radius = 46.4 * np.exp(-0.0155 * METRES_A_SECOND * knots + 0.0169 * np.abs(latitude))
    falls = np.sqrt(radius / np.maximum(distance, radius)) * np.exp(-((distance / DECAY_KM) ** 2))
    return knots * falls


def _hourly(points: pd.DataFrame, latitude: float, longitude: float) -> pd.DataFrame:
    """Every whole hour between the points. `east` is in degrees from the place.

    `forward` is the part of the storm's own speed that adds to its wind there: on the right of its
    track in the north, and on the left in the south.
    """
    seconds = points["time"].to_numpy("datetime64[s]").astype(np.int64)
    east = (points["longitude"].to_numpy() - longitude + 180) % 360 - 180
    values = np.array([points["latitude"], east, points["wind"]], dtype=float)
    ends = np.flatnonzero(points["follows"])
    first = -(-seconds[ends - 1] // 3600)
    counts = seconds[ends] // 3600 - first + 1
    end = np.repeat(ends, counts)
    hour = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(len(end))
    span, change = seconds[end] - seconds[end - 1], values[:, end] - values[:, end - 1]
    north, east, wind = values[:, end - 1] + change * (3600 * hour - seconds[end - 1]) / span
    squeeze = np.cos(np.radians(latitude))
    outwards = -east * squeeze + 1j * (latitude - north)
    motion = (change[1] * squeeze + 1j * change[0]) * 111.2 / KM_AN_HOUR * 3600 / span
    turning = 1j * np.sign(latitude) * np.exp(1j * np.angle(outwards))
    hours = points[["storm", "name", "rough"]].iloc[end].reset_index(drop=True)
    return hours.assign(
        time=(3600 * hour).astype("datetime64[s]"),
        latitude=north,
        east=east,
        wind=wind,
        forward=np.maximum((motion * turning.conj()).real, 0),
    )


def _title(storm: Any, latitude: float, longitude: float) -> str:
    """Such as "Hurricane Donna, 1960", in the region's own word."""
    name, year, strong = storm.name, storm.time.year, storm.peak >= HURRICANE
    kind = "cyclone"
    if latitude > 0 and not 30 < longitude % 360 < 100:
        kind = "typhoon" if 100 <= longitude % 360 <= 180 else "hurricane"
        kind = kind if strong else "storm"
    return f"{kind.capitalize()} {name}, {year}" if name else f"Unnamed {kind}, {year}"
