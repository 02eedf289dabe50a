"""Priors on the GEV shape. The config imports this module, so it does without NumPy."""

import math
from dataclasses import dataclass

from surgemax.common.errors import SurgemaxError

# Below -1 the density is infinite at the upper end point; above 1 the mean maximum is infinite.
SHAPE_LIMIT = 1.0

# Where tropical cyclones reach the coast: degrees north from and to, then east from and to.
CYCLONE_BASINS = {
    "North Atlantic": (12, 45, 260, 305),
    "North-east Pacific": (14, 30, 240, 270),
    "North-west Pacific": (10, 40, 105, 150),
    "North Indian": (10, 25, 55, 100),
    "South-west Indian": (-27, -10, 30, 65),
    "Australia and South Pacific": (-27, -10, 110, 215),
}
# benchmarks/world.py estimates these. The centres are set nearer together than it finds, and the
# scale wider, so that intervals still hold where a gauge's tail is not that of its kind of coast.
SURGE_CENTRES = {"cyclone": 0.15, "other": 0.0, "unknown": 0.05}
WATER_CENTRES = {"cyclone": 0.05, "other": -0.08, "unknown": -0.05}
SCALE = 0.15
DEGREES_OF_FREEDOM = 3


@dataclass(frozen=True)
class ShapePrior:
    """A Student-t distribution, cut to shapes between -1 and 1."""

    centre: float
    scale: float
    degrees_of_freedom: float

    def __post_init__(self) -> None:
        if not abs(self.centre) < SHAPE_LIMIT:
            raise SurgemaxError(f"The prior's `centre` must lie between -1 and 1: {self.centre}.")
        for name in ("scale", "degrees_of_freedom"):
            if not 0 < (value := getattr(self, name)) < math.inf:
                raise SurgemaxError(f"The prior's `{name}` must be positive and finite: {value}.")


def coast(latitude: float | None, longitude: float | None) -> str:
    """`cyclone` inside a basin, `other` outside them all, and `unknown` without a position."""
    if latitude is None or longitude is None or not math.isfinite(latitude + longitude):
        return "unknown"
    inside = (
        south <= latitude <= north and west <= longitude % 360 <= east
        for south, north, west, east in CYCLONE_BASINS.values()
    )
    return "cyclone" if any(inside) else "other"


def surge_prior(latitude: float | None = None, longitude: float | None = None) -> ShapePrior:
    """The default for annual maxima of surge."""
    return ShapePrior(SURGE_CENTRES[coast(latitude, longitude)], SCALE, DEGREES_OF_FREEDOM)


def water_prior(latitude: float | None = None, longitude: float | None = None) -> ShapePrior:
    """The default for annual maxima of water level above the mean level."""
    return ShapePrior(WATER_CENTRES[coast(latitude, longitude)], SCALE, DEGREES_OF_FREEDOM)
