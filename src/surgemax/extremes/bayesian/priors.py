"""Priors on the GEV. The config imports this module, so it does without NumPy."""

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
LOG_SCALE_FREEDOM = 8  # of the weather prior's Student t
WEATHER_RATE = 2  # a year; at this level the errors of height and of scale are nearly independent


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


@dataclass(frozen=True)
class WeatherPrior:
    """What a record's ordinary storms say of its annual maxima, in the maxima's unit and datum.

    `level` is thought to be passed twice a year. The true rate has a gamma distribution, as if
    storms had been counted there, and the log of the scale at that level a Student t. Both are
    raised to the power `strength`, so that they fade to flat. For the shape see `on_shape`.
    """

    level: float
    level_spread: float  # a standard deviation
    scale: float
    log_scale_spread: float
    shape: float
    shape_spread: float
    strength: float = 1.0

    def __post_init__(self) -> None:
        spreads = (self.level_spread, self.scale, self.log_scale_spread, self.shape_spread)
        finite = all(map(math.isfinite, vars(self).values()))
        if not (finite and min(spreads) > 0 and 0 < self.strength <= 1):
            raise SurgemaxError(
                "A weather prior needs finite numbers, a positive scale and spreads, and a "
                f"`strength` above 0 and at most 1: {self}.",
                code="bad_weather_prior",
            )

    def on_shape(self, usual: ShapePrior) -> ShapePrior:
        """The prior on the shape: this one's at full strength, and `usual` as that fades."""
        centre = usual.centre + self.strength * (self.shape - usual.centre)
        scale = usual.scale + self.strength * (self.shape_spread - usual.scale)
        return ShapePrior(centre, scale, usual.degrees_of_freedom)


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
