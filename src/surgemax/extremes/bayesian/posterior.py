"""`fit_bayes`: the GEV posterior under a prior on the shape, and the levels that follow from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from surgemax.common.errors import SurgemaxError
from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.extremes.bayesian.priors import ShapePrior, WeatherPrior, surge_prior
from surgemax.extremes.bayesian.quadrature import Mixture, integrate

INTERVAL = (0.025, 0.975)  # free of the rounding in 1 - 0.95
TOLERANCE = 1e-7  # of a root, in asinh of standard units


@dataclass(frozen=True, eq=False, repr=False)
class BayesFit:
    """A posterior. Periods may be numbers or arrays; levels have the maxima's unit and datum."""

    prior: ShapePrior
    mixture: Mixture = field(repr=False)  # of (level - origin) / unit
    origin: float
    unit: float
    weather: WeatherPrior | None = None  # for the record only: no level is computed from it

    def __repr__(self) -> str:
        medians = (f"{name}={getattr(self, name):.4g}" for name in ("location", "scale", "shape"))
        return f"BayesFit({', '.join(medians)})"

    @cached_property
    def location(self) -> float:
        """The posterior median."""
        return self.origin + self.unit * self._quantile(0.0, 0.5)

    @cached_property
    def scale(self) -> float:
        """The posterior median."""
        nodes = self.mixture
        log_scale = np.log(nodes.width) + nodes.shape * (
            nodes.log_rate - 1 / (2 * nodes.gamma_shape)
        )
        blur = np.hypot(nodes.shape / np.sqrt(nodes.gamma_shape), nodes.log_width_step / 2)
        return self.unit * math.exp(_median(log_scale, blur, nodes.weight))

    @cached_property
    def shape(self) -> float:
        """The posterior median. Positive is a heavy tail."""
        return _median(self.mixture.shape, self.mixture.shape_step / 2, self.mixture.weight)

    def return_level(self, period: ArrayLike) -> Any:
        """The posterior median of the level passed once in `period` years."""
        return self._levels(period, self._quantile, 0.5)

    def interval(self, period: ArrayLike, confidence: float = 0.95) -> tuple[Any, Any]:
        """The central interval of that level: by default its 2.5 and 97.5 percentiles."""
        if not 0 < confidence < 1:
            raise SurgemaxError(
                f"`confidence` must lie between 0 and 1, such as 0.9, not {confidence}.",
                code="bad_confidence",
            )
        shares = INTERVAL if confidence == 0.95 else ((1 - confidence) / 2, (1 + confidence) / 2)
        low, high = (self._levels(period, self._quantile, share) for share in shares)
        return low, high

    def predictive_level(self, period: ArrayLike) -> Any:
        """The level with a chance of 1 in `period` a year, the fit's own uncertainty included."""
        return self._levels(period, self._predictive)

    def chance_of_passing(self, level: ArrayLike, years: ArrayLike = 1) -> Any:
        """The posterior mean chance that `level` is passed at least once in so many years."""
        levels, spans = np.asarray(level, dtype=float), np.asarray(years, dtype=float)
        if not (np.isfinite(levels).all() and (np.isfinite(spans) & (spans > 0)).all()):
            raise SurgemaxError(
                f"Give a finite level and years above 0, not {levels} and {spans}.",
                code="bad_level_or_years",
            )
        return np.vectorize(self._chance, [float])((levels - self.origin) / self.unit, spans)[()]

    def _levels(self, period: ArrayLike, solve: Callable[..., float], *arguments: float) -> Any:
        periods = np.asarray(period, dtype=float)
        if not ((periods >= 1) & np.isfinite(periods)).all():
            raise SurgemaxError(
                f"A return period must be finite and at least 1 year, not {periods}.",
                code="bad_period",
            )
        levels = [solve(variate, *arguments) for variate in gev.gumbel_variate(periods).flat]
        return (self.origin + self.unit * np.reshape(levels, periods.shape))[()]

    def _chance(self, level: float, years: float) -> float:
        nodes = self.mixture
        passes = years * np.exp(np.minimum(nodes.log_passes(level), 300))
        missed = np.expm1(-nodes.gamma_shape * np.log1p(passes / nodes.gamma_shape))
        return abs(float(nodes.weight @ missed / nodes.weight.sum()))

    def _predictive(self, variate: float) -> float:
        target = math.log(-math.expm1(-math.exp(-variate)))
        return _root(
            lambda level: target - math.log(max(self._chance(level, 1), 1e-300)),
            _rough_quantile(self.mixture.level(variate), self.mixture.weight, 0.65),
        )

    def _quantile(self, variate: float, share: float) -> float:
        nodes = self.mixture
        # The cube root of a gamma variable is all but normal (Wilson and Hilferty 1931).
        mean, precision = 1 - 1 / (9 * nodes.gamma_shape), 3 * np.sqrt(nodes.gamma_shape)

        def excess(level: float) -> float:
            root = np.exp(np.minimum(-variate - nodes.log_passes(level), 300) / 3)
            below = nodes.weight @ ndtr((root - mean) * precision)
            return float(ndtri(min(max(below, 1e-15), 1 - 1e-15)) - ndtri(share))

        return _root(excess, _rough_quantile(nodes.level(variate), nodes.weight, share))


def fit_posterior(
    evidence: Evidence, prior: ShapePrior, weather: WeatherPrior | None = None
) -> BayesFit:
    """The posterior under `prior` for the shape, and `weather` for location and log scale.

    Without `weather` those two have flat priors, and need three maxima.
    """
    if weather:
        origin, unit = weather.level, weather.scale
        standard = evidence.measured_from(origin, unit)
    else:
        standard, origin, unit = evidence.standardised()
    return BayesFit(prior, integrate(standard, prior, weather), origin, unit, weather)


def fit_bayes(
    maxima: ArrayLike,
    observed: ArrayLike | None = None,
    size: ArrayLike | None = None,
    *,
    cut_off: ArrayLike | None = None,
    prior: ShapePrior | None = None,
) -> BayesFit:
    """Fit a GEV distribution to one record's annual maxima, with a prior on the shape.

    Parameters
    ----------
    maxima
        One value per year, in any unit. A year with NaN or with `observed` 0 is left out.
    observed, size
        How many values each year has and should have. Without them years count as complete.
    cut_off
        True where the gauge failed in the storm, so that the maximum is only a lower bound.
    prior
        By default the one for storm surge, found from gauges around the world.
    """
    if not isinstance(prior, ShapePrior | None):
        raise SurgemaxError(f"`prior` must be a ShapePrior, not {prior!r}.")
    return fit_posterior(evidence_of(maxima, observed, size, cut_off), prior or surge_prior())


def _rough_quantile(values: np.ndarray, weight: np.ndarray, share: float) -> float:
    order = np.argsort(values)
    return float(values[order[np.searchsorted(np.cumsum(weight[order]), share)]])


def _median(values: np.ndarray, blur: np.ndarray, weight: np.ndarray) -> float:
    """The median with each node spread over its cell, so that it does not jump between nodes."""
    return _root(
        lambda value: float(weight @ ndtr((value - values) / blur)) - 0.5,
        _rough_quantile(values, weight, 0.5),
    )


def _root(rising: Callable[[float], float], guess: float) -> float:
    """Where a rising function is 0: secant steps in asinh, kept inside what is bracketed so far.

    Importing SciPy's root finders would take longer than all of a station's fits.
    """
    low, high, reach = -math.inf, math.inf, 0.02
    point, last, last_value = math.asinh(guess), math.nan, math.nan
    for attempt in range(200):
        value = rising(math.sinh(point))
        low, high = (point, high) if value < 0 else (low, point)
        slope = (value - last_value) / (point - last)
        step = -value / slope if slope > 0 else math.copysign(reach, -value)
        if value == 0 or abs(step) < TOLERANCE or high - low < TOLERANCE:
            return math.sinh(point + step if abs(step) < TOLERANCE else point)
        last, last_value = point, value
        point += min(max(step, -reach), reach)
        reach = min(4 * reach, 2)
        if math.isfinite(high - low) and (attempt > 12 or not low < point < high):
            point = (low + high) / 2
    raise SurgemaxError(
        "The posterior is too wide to give this level. Ask for a shorter period.",
        code="posterior_too_wide",
    )
