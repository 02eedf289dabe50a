"""Which of a projection's sites stands for a gauge, if any does."""

import numpy as np

from surgemax.common.coastline import LAKE, LAND, shorelines
from surgemax.common.errors import SurgemaxError
from surgemax.common.places import distance_km

GAUGE_KM = 25  # a gauge's own land motion is known, and holds about this far
FARTHEST_KM = 200
INLAND_KM = 100  # tides reach this far up some rivers
LAKE_SHORE_KM, LAGOON_KM = 10, 20
Position = tuple[float | None, float | None]


def nearest_site(
    position: Position, latitudes: np.ndarray, longitudes: np.ndarray, is_gauge: np.ndarray
) -> tuple[int, float]:
    """The nearest gauge if it is close, and else the nearest sea cell; and its distance in km."""
    latitude, longitude = position
    if latitude is None or longitude is None:
        raise SurgemaxError(
            "A sea-level projection needs `latitude` and `longitude`.", code="no_position"
        )
    distances = distance_km(latitude, longitude, latitudes.astype(float), longitudes.astype(float))
    site = int(np.where(is_gauge, distances, np.inf).argmin())
    if not is_gauge[site] or distances[site] > GAUGE_KM:
        check_at_sea(latitude, longitude)
        site = int(np.where(is_gauge & ~is_gauge.all(), np.inf, distances).argmin())
    if distances[site] > FARTHEST_KM:
        raise SurgemaxError(
            f"The projection's nearest site is {distances[site]:,.0f} km away. Check `latitude` "
            "and `longitude`, or give a table of your own as `design.projections`.",
            code="no_site_near",
        )
    return site, float(distances[site])


def describe_site(name: str, latitude: float, longitude: float, distance: float) -> str:
    """A gauge by its name, or a cell by its position."""
    east = (longitude + 180) % 360 - 180
    cell = f"{abs(latitude):g}°{'NS'[latitude < 0]} {abs(east):g}°{'EW'[east < 0]}"
    return f"{f'the gauge {name}' if name else f'the sea at {cell}'}, {distance:.0f} km away"


def check_at_sea(latitude: float, longitude: float) -> None:
    """Refuse a place on a lake or far inland, where the sea's rise does not apply."""
    longitude, reach = (longitude + 180) % 360 - 180, INLAND_KM / 111
    wide = min(reach / max(np.cos(np.radians(latitude)), 0.1), 10)
    box = longitude - wide, longitude + wide, latitude - reach, latitude + reach
    away, inside = {LAND: np.inf, LAKE: np.inf}, set()
    for outline, level in shorelines(box):
        if level in away:
            nearest = distance_km(latitude, longitude, outline[:, 1], outline[:, 0]).min()
            away[level] = min(away[level], nearest)
            inside |= {level} if _encloses(outline - [longitude, latitude]) else set()
    if LAND not in inside or away[LAND] <= LAGOON_KM:
        return
    if away[LAND] > INLAND_KM or LAKE in inside:
        on_lake = LAKE in inside or away[LAKE] <= LAKE_SHORE_KM
        raise SurgemaxError(
            f"The gauge is {'on a lake or river' if on_lake else f'over {INLAND_KM} km inland'}, "
            "where projections of sea level do not apply. Check `latitude` and `longitude`, or "
            "give a table of your own as `design.projections`.",
            code="not_at_sea",
        )


def _encloses(outline: np.ndarray) -> bool:
    """Whether a polygon holds the origin: a ray from there crosses it an odd number of times."""
    following = np.roll(outline, -1, axis=0)
    crosses = (outline[:, 1] > 0) != (following[:, 1] > 0)
    (x, y), (next_x, next_y) = outline[crosses].T, following[crosses].T
    return bool((x - y * (next_x - x) / (next_y - y) > 0).sum() % 2)
