"""Starting points for the likelihood search, always inside the support."""

import numpy as np
from scipy.special import gamma

from surgemax.extremes.solver.likelihood import Terms

SUPPORT_MARGIN = 0.9  # the extreme maxima start at most this share of the way to the end point


def l_moment_start(terms: Terms) -> np.ndarray:
    """Hosking's L-moment estimates from the maxima, each counted by its density weight."""
    if (terms.density == 1).all():
        ordered, weights = np.sort(terms.maxima, axis=1), terms.density[:1]
    else:
        order = np.argsort(terms.maxima, axis=1)
        ordered = np.take_along_axis(terms.maxima, order, axis=1)
        weights = np.take_along_axis(terms.density, order, axis=1)
    share = np.zeros((len(weights), weights.shape[1] + 1))
    np.cumsum(weights, axis=1, out=share[:, 1:])
    share /= share[:, -1:]
    # Integrals of the step quantile function against the shifted Legendre polynomials.
    second = share * (share - 1)
    l1, l2, l3 = (np.vecdot(ordered, np.diff(f)) for f in (share, second, second * (2 * share - 1)))
    l2 = np.maximum(l2, 1e-6)  # maxima are standardised, so this only guards against zero
    shape = np.clip(approximate_shape(np.clip(l3 / l2, -0.9, 0.9)), -0.5, 0.7)
    shape[np.abs(shape) < 0.002] = -0.002
    location, scale = location_and_scale(l1, l2, shape)
    return inside_support(terms, np.column_stack([location, np.log(scale), shape]))


def approximate_shape(skewness: np.ndarray) -> np.ndarray:
    """Hosking's quadratic for the shape that has this L-skewness."""
    c = 2 / (3 + skewness) - np.log(2) / np.log(3)
    return -(7.8590 * c + 2.9554 * c**2)


def location_and_scale(
    l1: np.ndarray, l2: np.ndarray, shape: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Those that give a GEV of this shape, which must not be 0, its first two L-moments."""
    scale = l2 * shape / ((2**shape - 1) * gamma(1 - shape))
    return l1 + scale * (1 - gamma(1 - shape)) / shape, scale


def inside_support(terms: Terms, parameters: np.ndarray) -> np.ndarray:
    """The parameters, with the scale widened as far as the weighted maxima require."""
    location, log_scale, shape = parameters.T
    lowest, highest = support_needed(terms)
    needed = np.maximum(shape * (location - lowest), shape * (location - highest)) / SUPPORT_MARGIN
    needed = np.maximum(needed, (location - lowest) / 10)  # far down, the density underflows
    return np.column_stack([location, np.log(np.maximum(np.exp(log_scale), needed)), shape])


def support_needed(terms: Terms) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest level that each sample's support must hold."""
    if terms.density.all():
        return terms.maxima.min(axis=1), terms.maxima.max(axis=1)
    lowest = np.where(terms.density > 0, terms.maxima, np.inf).min(axis=1)
    if terms.floor is not None:
        lowest = np.minimum(lowest, terms.floor)
    weight = terms.density if terms.survival is None else terms.density + terms.survival
    if terms.passed is not None:
        weight = weight + terms.passed
    return lowest, np.where(weight > 0, terms.maxima, -np.inf).max(axis=1)
