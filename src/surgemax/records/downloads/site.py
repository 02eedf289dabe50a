"""A station's name and position, as far as a service gives them."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Site:
    """Degrees north and east, with longitude in -180..180."""

    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None


def make_site(name: object, latitude: object, longitude: object) -> Site:
    """Build a site from a reply's fields, leaving out what is absent or impossible."""
    label = (name.strip() or None) if isinstance(name, str) else None
    north, east = _number(latitude), _number(longitude)
    if not (-90 <= north <= 90 and -180 <= east <= 360):
        return Site(label)
    return Site(label, north, round(east - 360, 8) if east > 180 else east)


def _number(field: object) -> float:
    try:
        return float(str(field))
    except ValueError:
        return math.nan
