"""The report's map of cyclone tracks, as polylines for the template: Matplotlib is too slow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.coastline import shorelines

WIDTH, HEIGHT = 480, 400
HALF_HEIGHT = 3.5  # degrees
KM_A_DEGREE = 111.2
MOST_OF_EACH = 4  # recorded storms, and missed ones


@dataclass(frozen=True)
class TrackMap:
    """SVG paths in a box of WIDTH by HEIGHT, with the gauge at its centre."""

    shores: list[tuple[str, bool]]  # and whether it encloses land
    tracks: list[dict[str, object]]  # a storm's row, with its `path` and where its number goes
    hundred_km: float


def track_map(
    storms: pd.DataFrame, points: pd.DataFrame, latitude: float, longitude: float
) -> TrackMap:
    """The strongest recorded and missed `storms`, from their tracks' `points`."""
    scale, squeeze = HEIGHT / 2 / HALF_HEIGHT, np.cos(np.radians(latitude))
    half_width = WIDTH / 2 / scale / squeeze

    def place(east: np.ndarray, north: np.ndarray) -> np.ndarray:
        return np.column_stack([WIDTH / 2 + east * scale * squeeze, HEIGHT / 2 - north * scale])

    box = (
        longitude - half_width,
        longitude + half_width,
        latitude - HALF_HEIGHT,
        latitude + HALF_HEIGHT,
    )
    shores = []
    for outline, level in shorelines(box, "l"):  # good to 5 km, or three pixels
        # What lies outside is pressed onto a frame just beyond the edge.
        xy = np.clip(
            place(*(outline - [longitude, latitude]).T), -2, [WIDTH + 2, HEIGHT + 2]
        ).round()
        along_frame = ((xy == -2) | (xy == [WIDTH + 2, HEIGHT + 2])) & (
            xy == np.roll(xy, 1, axis=0)
        )
        needless = (along_frame & np.roll(along_frame, -1, axis=0)).any(axis=1)
        corner = along_frame.all(axis=1) | np.roll(along_frame.all(axis=1), -1)
        moved = (xy != np.roll(xy, 1, axis=0)).any(axis=1)
        if len(xy := xy[moved & (~needless | corner)]) > 2:
            shores.append((f"{_path(xy)}Z", level % 2 == 1))
    tracks = []
    shown = storms.groupby("missed").head(MOST_OF_EACH)
    for number, storm in enumerate(shown.to_dict("records")):
        track = points[points["storm"] == storm["storm"]]
        east = (track["longitude"].to_numpy() - longitude + 180) % 360 - 180
        xy = place(east, track["latitude"].to_numpy() - latitude)
        # Each number stands at its own distance before the gauge, so that few collide.
        label = _point_before(xy, HEIGHT / 2 - 15 - 18 * number)
        tracks.append(storm | {"path": _path(xy), "x": round(label[0]), "y": round(label[1])})
    return TrackMap(shores, tracks, 100 / KM_A_DEGREE * scale)


def _point_before(xy: np.ndarray, distance: float) -> np.ndarray:
    steps = np.linspace(0, len(xy) - 1, 30 * len(xy))
    fine = np.column_stack([np.interp(steps, np.arange(len(xy)), axis) for axis in xy.T])
    away = np.hypot(*(fine - [WIDTH / 2, HEIGHT / 2]).T)
    return fine[np.argmax(away <= max(distance, away.min()))]


def _path(xy: np.ndarray) -> str:
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in xy.tolist())
