"""Coordinates in which the support cannot be left: the Gumbel variates of two fixed levels.

A point is (y at the low anchor, y at the high anchor, shape). Where an end point of the support
presses on a maximum, the likelihood in location and scale is a narrow curved ridge; here it is
well shaped. The profile likelihood uses the same map, with a return level as the high anchor.
Further parameters, such as a trend, stand before the shape and pass through unchanged.
"""

from dataclasses import dataclass

import numpy as np

from surgemax.extremes import gev
from surgemax.extremes.solver.likelihood import Likelihood, Terms
from surgemax.extremes.solver.newton import Evaluation
from surgemax.extremes.solver.starts import support_needed

# A low maximum with a faint weight (1e-100 is usual for `soft_c` on hourly data) must lie inside
# the support, but pushes on the end point only when closer than doubles can tell. A logarithmic
# barrier stands in for it, and costs the log-likelihood no more than its own size.
FAINT_WEIGHT = 1e-3
BARRIER = 1e-8
CLOSEST_END_POINT = np.log(1e-13)  # log(1 + shape z); any closer is rounding error


@dataclass(frozen=True)
class Anchors:
    """Per sample: two levels, and the barrier that keeps the lower end point off the low one."""

    low: np.ndarray
    high: np.ndarray
    barrier: np.ndarray

    @classmethod
    def around(cls, terms: Terms) -> "Anchors":
        """Anchors at the extremes that the support must hold."""
        low, high = support_needed(terms)
        weight_at_low = np.vecdot(terms.maxima == low[:, None], terms.density)
        return cls(low, high, BARRIER * (weight_at_low < FAINT_WEIGHT))

    def take(self, rows: np.ndarray) -> "Anchors":
        """Some of the samples."""
        return Anchors(self.low[rows], self.high[rows], self.barrier[rows])

    def point_of(self, parameters: np.ndarray) -> np.ndarray:
        """The anchored coordinates of (location, log scale, shape)."""
        location, log_scale, *_, shape = parameters.T
        ys = gev.to_gumbel(np.array([self.low, self.high]), location, np.exp(log_scale), shape)
        return np.column_stack([*ys, parameters[:, 2:]])

    @np.errstate(all="ignore")
    def chart(self, point: np.ndarray) -> "Chart":
        """(location, log scale, shape) at an anchored point, with two orders of derivatives."""
        low, d_low, dd_low = _standard_level(point, 0)
        high, d_high, dd_high = _standard_level(point, 1)
        scale = (self.high - self.low) / (high - low)
        d_log_scale = (d_low - d_high) / (high - low)
        square = d_log_scale[:, None] * d_log_scale
        dd_log_scale = (dd_low - dd_high) / (high - low) + square
        cross = d_log_scale[:, None] * d_low
        d_location = -scale * (d_log_scale * low + d_low)
        dd_location = -scale * (
            (dd_log_scale + square) * low + cross + cross.swapaxes(0, 1) + dd_low
        )
        jacobian = np.tile(np.eye(point.shape[1]), (len(point), 1, 1))
        jacobian[:, 0], jacobian[:, 1] = d_location.T, d_log_scale.T
        return Chart(
            point=point,
            parameters=np.column_stack([self.low - scale * low, np.log(scale), point[:, 2:]]),
            jacobian=jacobian,
            curvature=np.array([dd_location, dd_log_scale]),
            barrier=self.barrier,
        )


@dataclass(frozen=True)
class Chart:
    """The map from anchored coordinates to parameters, at one point per sample."""

    point: np.ndarray
    parameters: np.ndarray
    jacobian: np.ndarray  # (samples, parameter, coordinate)
    curvature: np.ndarray  # (location or log scale, coordinate, coordinate, samples)
    barrier: np.ndarray

    def transform(self, matrix: np.ndarray) -> np.ndarray:
        """A bilinear form on the parameters, as one on the coordinates."""
        return self.jacobian.mT @ matrix @ self.jacobian

    @np.errstate(all="ignore")
    def pull_back(self, natural: Evaluation) -> Evaluation:
        """An evaluation at `parameters` in anchored coordinates, with the barrier added."""
        y_low, shape = self.point[:, 0], self.point[:, -1]
        bending = (
            self.curvature[0] * natural.gradient[:, 0] + self.curvature[1] * natural.gradient[:, 1]
        )
        hessian = self.transform(natural.hessian) + bending.transpose(2, 0, 1)
        gradient = np.einsum("np,npc->nc", natural.gradient, self.jacobian)
        gradient[:, 0] += self.barrier * shape
        gradient[:, -1] += self.barrier * y_low
        hessian[:, 0, -1] += self.barrier
        hessian[:, -1, 0] += self.barrier
        value = natural.value + self.barrier * shape * y_low
        return Evaluation(
            np.where(shape * y_low > CLOSEST_END_POINT, value, -np.inf), gradient, hessian
        )


def anchored_likelihood(
    terms: Likelihood, anchors: Anchors, rows: np.ndarray, point: np.ndarray
) -> Evaluation:
    """The log-likelihood of some samples in anchored coordinates."""
    chart = anchors.take(rows).chart(point)
    return chart.pull_back(terms.evaluate(rows, chart.parameters))


def _standard_level(point: np.ndarray, axis: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """z = expm1(shape y) / shape for one anchor, with gradient and Hessian; samples last."""
    y, shape = point[:, axis], point[:, -1]
    u = shape * y
    growth, near = np.exp(u), np.abs(u) < 2e-3
    z = np.where(shape == 0, y, np.expm1(u) / shape)
    z1 = np.where(
        near, y * y * (1 / 2 + u * (1 / 3 + u * (1 / 8 + u / 30))), (y * growth - z) / shape
    )
    z2 = np.where(
        near, y * y * y * (1 / 3 + u * (1 / 4 + u / 10)), (y * y * growth - 2 * z1) / shape
    )
    gradient, hessian = np.zeros(point.T.shape), np.zeros((point.shape[1], *point.T.shape))
    gradient[axis], gradient[-1] = growth, z1
    hessian[axis, axis], hessian[-1, -1] = shape * growth, z2
    hessian[axis, -1] = hessian[-1, axis] = y * growth
    return z, gradient, hessian
