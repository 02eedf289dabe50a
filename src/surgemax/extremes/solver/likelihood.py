"""The weighted GEV log-likelihood of many samples at once, with analytic derivatives.

Parameters are rows of (location, log scale, shape). With z = (m - location) / scale,
y = log(1 + shape z) / shape and t = exp(-y), a block adds

    density * (-log scale - (1 + shape) y)  -  exposure * t  +  survival * log(1 - exp(-t)).

Every estimator is a choice of those three weights. Peaks over a threshold need a fourth: one known
only to have passed m adds `passed * log t`.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol, Self

import numpy as np
from numpy.polynomial.polynomial import polyval

from surgemax.extremes.solver.newton import Evaluation

CHUNK_VALUES = 12_000  # keeps the temporaries in the processor's cache
SMALL_SHAPE = 1e-3  # below this the closed forms of dy/dshape lose digits, and series take over
SERIES_RADIUS = 0.02
_POWERS = np.arange(10)
_Y_SERIES = (-1.0) ** _POWERS / (_POWERS + 1)
_Y1_SERIES = -((-1.0) ** _POWERS) * (_POWERS + 1) / (_POWERS + 2)
_Y2_SERIES = (-1.0) ** _POWERS * (_POWERS + 1) * (_POWERS + 2) / (_POWERS + 3)


class Likelihood(Protocol):
    """Samples' log-likelihoods in (location, log scale, any further parameters, shape)."""

    def take(self, rows: np.ndarray) -> Self:
        """Some of the samples."""

    def evaluate(self, rows: np.ndarray, parameters: np.ndarray) -> Evaluation:
        """Value, gradient and Hessian for these samples."""


@dataclass(frozen=True)
class Terms:
    """Maxima and their weights, shaped (samples, blocks). Weight 0 contributes exactly 0."""

    maxima: np.ndarray
    density: np.ndarray
    exposure: np.ndarray | None = None  # None: the same as `density`
    survival: np.ndarray | None = None  # None: nothing is censored
    floor: np.ndarray | None = None  # per sample, a level that the support must hold regardless
    passed: np.ndarray | None = None

    def take(self, rows: np.ndarray | slice) -> "Terms":
        """Some of the samples."""
        optional = (self.exposure, self.survival, self.floor, self.passed)
        return Terms(
            self.maxima[rows], self.density[rows], *(a if a is None else a[rows] for a in optional)
        )

    def evaluate(self, rows: np.ndarray, parameters: np.ndarray) -> Evaluation:
        """Value, gradient and Hessian for these samples; the value is -inf outside the support."""
        result = Evaluation.empty(len(rows), 3)
        weight = np.empty(len(rows))
        whole = np.array_equal(rows, np.arange(len(self.maxima)))  # then views spare the copying
        with np.errstate(all="ignore"):
            for part in chunks(len(rows), self.maxima.shape[1]):
                terms = self.take(part if whole else rows[part])
                accumulate(terms, variates(terms.maxima, parameters[part]), result.take(part))
                weight[part] = terms.density.sum(axis=1)
            return to_parameters(result, parameters, weight)


class Variates(NamedTuple):
    """y and the pieces of its derivatives, per block."""

    y: np.ndarray
    q: np.ndarray  # 1 / (1 + shape z), which is dy/dz
    p: np.ndarray  # z q
    y1: np.ndarray  # dy/dshape
    y2: np.ndarray  # d2y/dshape2
    t: np.ndarray
    shape: np.ndarray  # (samples, 1)
    outside: np.ndarray | None  # blocks beyond the support, whose other fields are placeholders


def chunks(samples: int, blocks: int) -> list[slice]:
    """Slices of the sample axis, each small enough for the cache."""
    step = max(1, CHUNK_VALUES // blocks)
    return [slice(start, start + step) for start in range(0, samples, step)]


def variates(maxima: np.ndarray, parameters: np.ndarray) -> Variates:
    """The Gumbel variates of the maxima and their derivatives."""
    shape = parameters[:, 2:]
    z = maxima - parameters[:, :1]
    z *= np.exp(-parameters[:, 1:2])
    u = shape * z
    outside = None
    if not u.min() > -1:
        outside = u <= -1
        z[outside] = u[outside] = 0
    inverse = 1 / shape
    y = np.log1p(u)
    y *= inverse
    q = 1 / (1 + u)
    p = z * q
    y1 = p - y
    y1 *= inverse
    y2 = p * p
    y2 += 2 * y1
    y2 *= -inverse
    small = np.abs(shape) < SMALL_SHAPE
    if small.any():
        rows = np.flatnonzero(small)
        row, block = np.nonzero(np.abs(u[rows]) < SERIES_RADIUS)
        near = rows[row], block
        series = polyval(u[near], np.stack([_Y_SERIES, _Y1_SERIES, _Y2_SERIES], axis=1))
        near_z = z[near]
        y[near], y1[near] = near_z * series[0], near_z**2 * series[1]
        y2[near] = near_z**2 * near_z * series[2]
    t = np.exp(np.minimum(-y, 700))  # finite, so that a weight of 0 cancels it
    return Variates(y, q, p, y1, y2, t, shape, outside)


def accumulate(terms: Terms, at: Variates, out: Evaluation) -> None:
    """Sum the blocks' terms into `out`, with location in units of scale and without -log scale."""
    y, q, p, y1, y2, t, shape, outside = at
    density, survival, dot = terms.density, terms.survival, np.vecdot
    value, gradient, hessian = out
    xi = shape[:, 0]

    # f1 and f2 are a term's first and second derivatives in y.
    f2 = (density if terms.exposure is None else terms.exposure) * t
    f1 = f2 - density * (1 + shape)
    weighted_y = dot(density, y)
    value[:] = -(1 + xi) * weighted_y - f2.sum(axis=1)
    np.negative(f2, out=f2)
    if survival is not None:
        if outside is not None:
            survival = np.where(
                outside & (shape > 0), 0.0, survival
            )  # below the support, 1 - G = 1
        exceedance = -np.expm1(-t)
        hazard = t * (1 - exceedance) / exceedance
        value += dot(survival, np.log(exceedance))
        pull = survival * hazard
        f1 -= pull
        f2 += pull * (1 - t - hazard)
    if terms.passed is not None:
        value -= dot(terms.passed, y)
        f1 -= terms.passed
    if outside is not None:
        weighted = density > 0 if survival is None else (density > 0) | (survival > 0)
        if terms.passed is not None:
            weighted |= terms.passed > 0
        value[(outside & weighted).any(axis=1)] = -np.inf

    f1q, f1p, f2q, f2p, f2y1 = f1 * q, f1 * p, f2 * q, f2 * p, f2 * y1
    f1qq, f1pq = dot(f1q, q), dot(f1q, p)
    gradient[:, 0] = -dot(f1, q)
    gradient[:, 1] = -dot(f1, p)
    gradient[:, 2] = dot(f1, y1) - weighted_y
    hessian[:, 0, 0] = dot(f2q, q) - xi * f1qq
    hessian[:, 1, 1] = dot(f2p, p) + f1pq
    hessian[:, 2, 2] = dot(f2y1, y1) + dot(f1, y2) - 2 * dot(density, y1)
    hessian[:, 0, 1] = hessian[:, 1, 0] = dot(f2q, p) + f1qq
    hessian[:, 0, 2] = hessian[:, 2, 0] = f1pq + dot(density, q) - dot(f2q, y1)
    hessian[:, 1, 2] = hessian[:, 2, 1] = dot(f1p, p) + dot(density, p) - dot(f2p, y1)


def to_parameters(
    sums: Evaluation, parameters: np.ndarray, weight: np.ndarray | float
) -> Evaluation:
    """Finish `accumulate` in place: add -weight * log scale, and give location its own unit."""
    value, gradient, hessian = sums
    value -= weight * parameters[:, 1]
    gradient[:, 1] -= weight
    inverse_scale = np.exp(-parameters[:, 1:2])
    gradient[:, :1] *= inverse_scale
    hessian[:, 0] *= inverse_scale
    hessian[:, :, 0] *= inverse_scale
    return sums
