"""The GEV posterior as a mixture over a grid of two parameters, with the third integrated out.

Write -log G(z) = rate * exp(-y), where y is the Gumbel variate of z about an `anchor` level with
scale `width`. Given shape and width the rate has a gamma posterior, so only those two need a
grid, and whatever is computed from the mixture is smooth. The anchor is the lowest maximum for a
positive shape and the highest for a negative one: then every width keeps the data inside the
support, and the integrand has no edge. Flat priors on location and log scale become a density
proportional to the width, in log rate and log width. A weather prior is gamma in the rate too, so
it needs no third axis either.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from surgemax.common.errors import SurgemaxError
from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence
from surgemax.extremes.bayesian.priors import (
    LOG_SCALE_FREEDOM,
    SHAPE_LIMIT,
    WEATHER_RATE,
    ShapePrior,
    WeatherPrior,
)

SHAPES, WIDTHS = 48, 32  # nodes of the final grid
USUAL_SPAN = 6.0  # of the stretched shape; a very narrow prior's tails need more nodes
SCOUTS = 12  # nodes per axis while looking for the posterior
NEGLIGIBLE = 12.0  # a fall in log density
LOG_WIDTHS = (-16.0, 12.0)  # where the search starts, about the maxima's own spread
EDGE_WEIGHT = 1e-3  # more than this on the outermost widths means that the integral diverges
NEWTON_STEPS = 3


class Mixture(NamedTuple):
    """Arrays over the nodes. The rate has that `gamma_shape` and the mean exp(`log_rate`)."""

    weight: np.ndarray
    shape: np.ndarray
    anchor: np.ndarray
    width: np.ndarray
    gamma_shape: np.ndarray
    log_rate: np.ndarray
    shape_step: np.ndarray  # the size of the node's cell
    log_width_step: np.ndarray

    def log_passes(self, level: float) -> np.ndarray:
        """The log of -log G(level), at each node's mean rate."""
        return self.log_rate - gev.to_gumbel(level, self.anchor, self.width, self.shape)

    def level(self, variate: float) -> np.ndarray:
        """The level with this Gumbel variate, at each node's mean rate."""
        return gev.from_gumbel(variate + self.log_rate, self.anchor, self.width, self.shape)


def integrate(
    evidence: Evidence, prior: ShapePrior, weather: WeatherPrior | None = None
) -> Mixture:
    """The posterior for standardised evidence: with `weather`, in its scales above its level."""
    if weather:  # the gamma's exponential factor is that of years in which 0 was never passed
        calm = weather.strength * _storms_worth(weather) / WEATHER_RATE
        evidence = evidence.join(Evidence(*np.array([[-np.inf], [0], [calm]])))

    def grid(stretched: np.ndarray, count: int) -> tuple[np.ndarray, ...]:
        # Even steps in asinh resolve both the prior's peak and its tails, whatever its scale.
        distance, freedom = np.sinh(stretched)[:, None], prior.degrees_of_freedom
        shape = prior.centre + prior.scale * distance
        log_prior = np.log(np.hypot(1, distance)) - (freedom + 1) / 2 * np.log1p(
            distance**2 / freedom
        )
        start = [LOG_WIDTHS] * len(shape)
        ends = _narrow(lambda v: _over_rate(evidence, weather, shape, v)[0], start)
        log_width, step = _cells(ends, count)
        log_density, *rate = _over_rate(evidence, weather, shape, log_width)
        return log_density + log_prior + np.log(step), shape, log_width, step, *rate

    limits = np.arcsinh((np.array([[-SHAPE_LIMIT, SHAPE_LIMIT]]) - prior.centre) / prior.scale)
    ends = _narrow(lambda nodes: grid(nodes[0], SCOUTS)[0].max(axis=1)[None], limits)
    stretched, stretched_step = _cells(ends, SHAPES * math.ceil(np.ptp(ends) / USUAL_SPAN))
    log_weight, shape, log_width, step, count, log_rate = grid(stretched[0], WIDTHS)
    with np.errstate(invalid="ignore"):
        weight = np.exp(log_weight - log_weight.max())
    weight /= weight.sum()
    if not weight[:, [0, -1]].sum() < EDGE_WEIGHT:
        raise SurgemaxError(
            "The maxima do not settle the scale of a fit: too many are equal, or they differ by "
            "many orders of magnitude. Check the record for a stuck gauge or a fill value.",
            code="scale_unsettled",
        )
    shape_step = prior.scale * np.cosh(stretched.T) * stretched_step
    anchor, width = _anchor(evidence, weather, shape), np.exp(log_width)
    columns = np.broadcast_arrays(weight, shape, anchor, width, count, log_rate, shape_step, step)
    return Mixture(*(column[weight > 1e-10] for column in columns))


def _cells(ends: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Midpoints and length of `count` equal cells between each row's two ends."""
    step = np.diff(ends) / count
    return ends[:, :1] + step * (np.arange(count) + 0.5), step


def _narrow(
    log_density: Callable[[np.ndarray], np.ndarray], start: np.ndarray | list
) -> np.ndarray:
    """Move each row's two ends inwards until they just enclose all that is not negligible."""
    ends = np.array(start)
    for _ in range(20):
        nodes, step = _cells(ends, SCOUTS)
        values = log_density(nodes)
        matters = values >= values.max(axis=1, keepdims=True) - NEGLIGIBLE
        spare = np.column_stack([matters.argmax(axis=1), matters[:, ::-1].argmax(axis=1)])
        ends = ends + np.maximum(spare - 0.5, 0) * step * [1, -1]
        if spare.sum(axis=1).max() <= SCOUTS * 2 / 3:
            break
    return ends


def _anchor(evidence: Evidence, weather: WeatherPrior | None, shape: np.ndarray) -> np.ndarray:
    highest = evidence.low.max(initial=0 if weather else -np.inf)
    return np.where(shape > 0, evidence.high.min(), highest)


def _storms_worth(weather: WeatherPrior) -> float:
    """The log rate's precision. A gamma shape of a half more centres it on the expected rate."""
    return (weather.scale / weather.level_spread) ** 2


def _over_rate(
    evidence: Evidence, weather: WeatherPrior | None, shape: np.ndarray, log_width: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The log posterior less the shape's prior, then the rate's `gamma_shape` and `log_rate`."""
    anchor = _anchor(evidence, weather, shape)
    parameters = [a[..., None] for a in (anchor, np.exp(log_width), shape)]
    storms = weather.strength * (_storms_worth(weather) + 0.5) if weather else 0
    exact, ranged = evidence.exact, ~evidence.exact & np.isfinite(evidence.low)
    with np.errstate(all="ignore"):
        # Variates are counted from the least, so that no exponential overflows.
        y = gev.to_gumbel(evidence.high, *parameters)
        least = y[..., [evidence.high.argmin()]]
        passes = np.exp(least - y)
        total = passes @ evidence.share
        between = np.exp(least - gev.to_gumbel(evidence.low[ranged], *parameters))
        between = (between - passes[..., ranged]) * evidence.share[ranged] / total[..., None]
        mode, count, peak = _match_gamma(exact.sum() + storms, between)
        log_unit = least[..., 0] - np.log(total)
        log_density = (
            peak
            + gammaln(count)
            + count * (1 - np.log(count))
            + exact.sum() * (log_unit - log_width)
            - (1 + shape) * y[..., exact].sum(axis=-1)
            + log_width
        )
        if weather:  # its row is the last
            log_scale = log_width + shape * y[..., -1]
            distance = (log_scale / weather.log_scale_spread) ** 2 / LOG_SCALE_FREEDOM
            log_t = -(LOG_SCALE_FREEDOM + 1) / 2 * np.log1p(distance)
            log_density += storms * (log_unit - y[..., -1]) + weather.strength * (log_t - log_scale)
        log_density = np.where(np.isfinite(log_density), log_density, -np.inf)
        return log_density, count, log_unit + np.log(mode)


def _match_gamma(exact: float, between: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Mode, curvature and log peak, in log x, of x^exact exp(-x) prod(1 - exp(-x between)).

    With no ranges or lower bounds this is a gamma density. With them it is so near one that the
    gamma of the same mode and curvature stands in.
    """
    mode = np.array(float(exact + between.shape[-1]))
    curvature = mode
    for _ in range(NEWTON_STEPS if between.size else 0):
        mean = np.clip(mode[..., None] * between, 1e-300, 500)
        power = mean / np.expm1(mean)
        curvature = mode + (power * (mean + power - 1)).sum(axis=-1)
        change = np.exp((exact + power.sum(axis=-1) - mode) / curvature)
        mode, curvature = mode * change, curvature * change
    bounds = np.log(-np.expm1(-mode[..., None] * between)).sum(axis=-1)
    return mode, curvature, exact * np.log(mode) - mode + bounds
