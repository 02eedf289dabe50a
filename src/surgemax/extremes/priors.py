"""Priors on the GEV shape. The config imports this module, so it does without NumPy."""

import math
from dataclasses import dataclass

from surgemax.errors import SurgemaxError

# Below -1 the density is infinite at the upper end point; above 1 the mean maximum is infinite.
SHAPE_LIMIT = 1.0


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


def surge_prior(latitude: float | None = None, longitude: float | None = None) -> ShapePrior:
    """The default for annual maxima of surge."""
    return ShapePrior(0.05, 0.15, 3)


def water_prior(latitude: float | None = None, longitude: float | None = None) -> ShapePrior:
    """The default for annual maxima of water level above the mean level."""
    return ShapePrior(-0.05, 0.15, 3)
