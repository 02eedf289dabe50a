"""The GEV by L-moments (Hosking 1990), for many samples at once."""

import numpy as np
from scipy.special import exprel

from surgemax.extremes.estimators.fit import GevFit
from surgemax.extremes.estimators.problem import MIN_BLOCKS
from surgemax.extremes.solver.starts import approximate_shape, location_and_scale
from surgemax.extremes.solver.status import Status

MOST_SKEWNESS = 1 - 1e-6  # a GEV's lies strictly between -1 and 1
NEWTON_STEPS = 12
NUDGE = 1e-7  # of the shape: for its difference quotient, and away from 0


@np.errstate(all="ignore")
def fit_lmoments(maxima: np.ndarray) -> GevFit:
    """Match the first three L-moments of maxima shaped (samples, blocks), leaving out NaN."""
    ordered = np.sort(maxima, axis=1)
    count = np.isfinite(ordered).sum(axis=1)
    above_lowest = np.nan_to_num(ordered - ordered[:, :1])
    rank, n = np.arange(ordered.shape[1]), count[:, None]
    first, second = rank / (n - 1), rank * (rank - 1) / ((n - 1) * (n - 2))
    l1, l2, l3 = (
        (above_lowest * weight).sum(axis=1) / count
        for weight in (1, 2 * first - 1, 6 * (second - first) + 1)
    )
    status = np.select(
        [count < MIN_BLOCKS, l2 == 0, np.abs(l3 / l2) > MOST_SKEWNESS],
        [Status.TOO_FEW_BLOCKS, Status.NO_SPREAD, Status.EXTREME_SKEW],
        Status.CONVERGED,
    )
    shape = _shape_with(np.where(status == Status.CONVERGED, l3 / l2, np.nan))
    location, scale = location_and_scale(ordered[:, 0] + l1, l2, shape)
    return GevFit(location, scale, shape, np.full(len(count), np.nan), status, count)


def _shape_with(skewness: np.ndarray) -> np.ndarray:
    """Newton's method, as the usual approximation can move a 100-year level by over 0.1%."""
    shape = approximate_shape(skewness)
    for _ in range(NEWTON_STEPS):
        here = _skewness_of(shape)
        shape -= (here - skewness) * NUDGE / (_skewness_of(shape + NUDGE) - here)
    return np.where(np.abs(shape) < NUDGE, NUDGE, shape)


def _skewness_of(shape: np.ndarray) -> np.ndarray:
    return 2 * np.log2(3) * exprel(shape * np.log(3)) / exprel(shape * np.log(2)) - 3
