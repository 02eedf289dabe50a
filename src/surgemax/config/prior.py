"""The `prior:` section: what is believed of the GEV shape before a station's record is seen."""

from dataclasses import replace

from pydantic import Field

from surgemax.config.base import Section
from surgemax.extremes.bayesian.priors import (
    SHAPE_LIMIT,
    ShapePrior,
    WeatherPrior,
    surge_prior,
    water_prior,
)


class Prior(Section):
    """The Student-t prior on the shape. A key left out keeps the value found from world gauges."""

    centre: float | None = Field(
        default=None,
        gt=-SHAPE_LIMIT,
        lt=SHAPE_LIMIT,
        description="The likeliest shape of the surge maxima. Positive is a heavy tail.",
    )
    water_centre: float | None = Field(
        default=None,
        gt=-SHAPE_LIMIT,
        lt=SHAPE_LIMIT,
        description="The likeliest shape of the water-level maxima.",
    )
    scale: float | None = Field(
        default=None,
        ge=0.001,
        description="The width of both priors. At 10 the record alone sets the shape.",
    )
    degrees_of_freedom: float | None = Field(
        default=None,
        gt=0,
        description="Of both priors. The fewer, the more readily a record overrules them.",
    )
    weather: bool = Field(
        default=True,
        description="Let a short record's weather inform its fit.",
    )

    def for_surge(
        self, latitude: float | None, longitude: float | None, weather: WeatherPrior | None = None
    ) -> ShapePrior:
        """The prior for the surge at this position."""
        return self._overrule(surge_prior(latitude, longitude), weather, self.centre)

    def for_water(
        self, latitude: float | None, longitude: float | None, weather: WeatherPrior | None = None
    ) -> ShapePrior:
        """The prior for the water level at this position."""
        return self._overrule(water_prior(latitude, longitude), weather, self.water_centre)

    def _overrule(
        self, usual: ShapePrior, weather: WeatherPrior | None, centre: float | None
    ) -> ShapePrior:
        default = weather.on_shape(usual) if weather else usual
        keys = {
            "centre": centre,
            "scale": self.scale,
            "degrees_of_freedom": self.degrees_of_freedom,
        }
        return replace(default, **{key: value for key, value in keys.items() if value is not None})
