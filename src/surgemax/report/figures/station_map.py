"""A map of the stations on a real coastline."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation
from matplotlib.ticker import FuncFormatter, MaxNLocator

from surgemax.common.coastline import BOX, shore_polygons
from surgemax.report.figures.style import ACCENT, ALERT, message_panel, shorten
from surgemax.report.labels import Identity

LAND, SEA, SHORE = "#e9e4d6", "#f2f8fc", "#7d8790"
MOST_NAMED = 8  # beyond this only the example station is named
HEIGHT_OVER_WIDTH = 1.15
# Points: the grid of places that a name may move to, and the room about names and markers.
PLACES = np.mgrid[-160:161:4, -160:161:2].reshape(2, -1).T
CLEARANCE, MARKER_ROOM = 1.0, 6.0


def draw_map(axes: Axes, stations: Sequence[Identity], example: Identity | None) -> None:
    """Mark every station that has a position, and say how many have none."""
    placed = [s for s in stations if s.latitude is not None and s.longitude is not None]
    if not placed:
        message_panel(axes, "No map: set `latitude` and `longitude` in the config.", 30)
        return
    latitudes = np.array([s.latitude for s in placed], dtype=float)
    longitudes = _unwrapped(np.array([s.longitude for s in placed], dtype=float))
    box, stretch = _frame(longitudes, latitudes)
    shores = shore_polygons(box)
    fills = [LAND if land else SEA for _, land in shores]
    axes.add_collection(
        PolyCollection([o for o, _ in shores], facecolors=fills, edgecolors=SHORE, linewidths=0.3)
    )
    few, names = len(placed) <= MOST_NAMED, []
    for station, x, y in zip(placed, longitudes, latitudes, strict=True):
        chosen = station == example
        axes.plot(
            x,
            y,
            "D" if chosen else "o",
            color=ALERT if chosen else ACCENT,
            ms=5 if few or chosen else 3,
            mec="white",
            mew=0.5,
            zorder=3 + chosen,
        )
        if few or chosen:
            leftwards = x > (box[0] + box[1]) / 2 + 0.1 * (box[1] - box[0])
            centred = len(placed) == 1
            name = axes.annotate(
                shorten(station.name, 28),
                (x, y),
                (0 if centred else -4 if leftwards else 4, 5),
                textcoords="offset points",
                ha="center" if centred else "right" if leftwards else "left",
                fontsize=7.5,
                zorder=5,
                path_effects=[withStroke(linewidth=2, foreground="white")],
            )
            name.set_in_layout(False)
            names.append(name)
    axes.add_artist(_NameSpreader(axes, names))
    axes.set(xlim=box[:2], ylim=box[2:], aspect=stretch, facecolor=SEA)
    axes.spines[:].set_visible(True)
    axes.xaxis.set(
        major_locator=MaxNLocator(4),
        major_formatter=FuncFormatter(lambda x, _: _degrees((x + 180) % 360 - 180, "EW")),
    )
    axes.yaxis.set(
        major_locator=MaxNLocator(5), major_formatter=FuncFormatter(lambda y, _: _degrees(y, "NS"))
    )
    unplaced = len(stations) - len(placed)
    axes.set_xlabel(
        "Coastline: GSHHG" + (f"\n{unplaced} without a position not shown" if unplaced else ""),
        fontsize=7,
    )


class _NameSpreader(Artist):
    """Moves the names apart if any overlap. That is known only once the figure is laid out."""

    zorder = 2.9  # before the markers and the names are drawn

    def __init__(self, axes: Axes, names: Sequence[Annotation]) -> None:
        super().__init__()
        self.map, self.names, self.offsets = axes, names, [name.xyann for name in names]
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        """Give each name the nearest free place, and a line to its station."""
        for name, offset in zip(self.names, self.offsets, strict=True):
            name.xyann = offset
        boxes = [name.get_window_extent(renderer) for name in self.names]
        if not any(one.overlaps(other) for one, other in combinations(boxes, 2)):
            return
        point = self.map.figure.dpi / 72
        spots = self.map.transData.transform([name.xy for name in self.names]) / point
        taken = [np.concatenate([spot - MARKER_ROOM, spot + MARKER_ROOM]) for spot in spots]
        frame, lines = self.map.bbox.get_points() / point, []
        for name, box, spot in zip(self.names, boxes, spots, strict=True):
            low, high = box.get_points() / point
            place = _free_place(spot, high - low, np.array(taken), frame)
            name.xyann = tuple(name.xyann + place[:2] - low)
            taken.append(place)
            lines.append(point * np.array([spot, np.clip(spot, place[:2], place[2:])]))
        LineCollection(lines, colors=ACCENT, linewidths=0.6, figure=self.map.figure).draw(renderer)


def _free_place(
    spot: np.ndarray, size: np.ndarray, taken: np.ndarray, frame: np.ndarray
) -> np.ndarray:
    """The corners of the box nearest to `spot` that is clear of the `taken` ones, if possible."""
    low, high = spot + PLACES - size / 2, spot + PLACES + size / 2
    meets = (low[:, None] < taken[:, 2:] + CLEARANCE) & (high[:, None] > taken[:, :2] - CLEARANCE)
    outside = ((low < frame[0] + CLEARANCE) | (high > frame[1] - CLEARANCE)).any(axis=1)
    line = np.clip(spot, low, high) - spot
    # A line whose middle is under another marker or name would seem to belong to that.
    middle, centres = spot + line[:, None] / 2, (taken[:, :2] + taken[:, 2:]) / 2
    hidden = (np.abs(middle - centres) < (taken[:, 2:] - taken[:, :2] - MARKER_ROOM) / 2).all(
        axis=2
    )
    cost = np.hypot(*line.T) + 3 * MARKER_ROOM * hidden.any(axis=1) - 0.01 * np.abs(PLACES[:, 0])
    best = np.lexsort((cost, outside, meets.all(axis=2).any(axis=1)))[0]
    return np.concatenate([low[best], high[best]])


def _unwrapped(longitudes: np.ndarray) -> np.ndarray:
    """Cut the globe at the widest gap between stations, not at the date line."""
    ordered = np.sort(longitudes)
    westmost = ordered[np.diff(ordered, prepend=ordered[-1] - 360).argmax()]
    return np.where(longitudes < westmost, longitudes + 360, longitudes)


def _frame(longitudes: np.ndarray, latitudes: np.ndarray) -> tuple[BOX, float]:
    x, y = (longitudes.min() + longitudes.max()) / 2, (latitudes.min() + latitudes.max()) / 2
    stretch = 1 / max(np.cos(np.radians(y)), 0.2)
    half_width = max(
        0.7 * np.ptp(longitudes), 0.7 * np.ptp(latitudes) * stretch / HEIGHT_OVER_WIDTH, 2 * stretch
    )
    half_height, half_width = HEIGHT_OVER_WIDTH * half_width / stretch, min(half_width, 180)
    return (
        x - half_width,
        x + half_width,
        max(y - half_height, -90),
        min(y + half_height, 90),
    ), stretch


def _degrees(value: float, hemispheres: str) -> str:
    return f"{abs(value):g}°{hemispheres[int(value < 0)] if abs(value) not in (0, 180) else ''}"
