"""A map of the stations on a real coastline."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator

from surgemax.common.coastline import BOX, shore_polygons
from surgemax.report.figures.style import ACCENT, ALERT, message_panel, shorten
from surgemax.report.labels import Identity

LAND, SEA, SHORE = "#e9e4d6", "#f2f8fc", "#7d8790"
MOST_NAMED = 8  # beyond this only the example station is named
HEIGHT_OVER_WIDTH = 1.15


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
    few = len(placed) <= MOST_NAMED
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
            axes.annotate(
                shorten(station.name, 28),
                (x, y),
                (0 if centred else -4 if leftwards else 4, 5),
                textcoords="offset points",
                ha="center" if centred else "right" if leftwards else "left",
                fontsize=7.5,
                zorder=5,
                path_effects=[withStroke(linewidth=2, foreground="white")],
            ).set_in_layout(False)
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
