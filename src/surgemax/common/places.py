"""Distances on the globe."""

from typing import Any

import numpy as np

EARTH_RADIUS_KM = 6371.0


def distance_km(latitude: float, longitude: float, latitudes: Any, longitudes: Any) -> Any:
    """Along the great circle from one place to one or many others, all in degrees."""
    north, east = np.radians(latitudes - latitude), np.radians(longitudes - longitude)
    narrowing = np.cos(np.radians(latitude)) * np.cos(np.radians(latitudes))
    half_chord = np.sqrt(np.sin(north / 2) ** 2 + narrowing * np.sin(east / 2) ** 2)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(half_chord, 1))
