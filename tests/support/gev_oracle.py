"""The weighted GEV likelihood written out plainly and optimised by SciPy: an independent answer."""

import numpy as np
from scipy.optimize import minimize
from scipy.stats import genextreme


def log_likelihood(parameters, maxima, weight):
    """Sum of w log g + (1 - w) log(1 - G) at (location, log scale, shape)."""
    location, log_scale, shape = parameters
    with np.errstate(all="ignore"):
        u = shape * (maxima - location) / np.exp(log_scale)
        log_t = np.where(u > -1, -np.log1p(u) / shape, np.inf if shape > 0 else -np.inf)
        t = np.exp(log_t)
        log_density = np.where(u > -1, (shape + 1) * log_t - t - log_scale, -np.inf)
        seen, hidden = weight > 0, weight < 1
        total = weight[seen] @ log_density[seen]
        total += (1 - weight[hidden]) @ np.log(-np.expm1(-t[hidden]))
    return total if np.isfinite(total) else -np.inf


def cdf(maxima, location, scale, shape):
    with np.errstate(all="ignore"):
        return genextreme.cdf(maxima, -shape, location, scale)


def climb(start, maxima, weight, size=0.1):
    """Nelder-Mead from a simplex of the given size, restarted once."""

    def cost(point):
        return min(-log_likelihood(point, maxima, weight), 1e100) if point[2] > -1 else 1e100

    for _ in range(2):
        simplex = start + size * np.vstack([np.zeros(3), np.diag([np.exp(start[1]), 1, 1])])
        options = {"xatol": 1e-8, "fatol": 1e-11, "maxfev": 1500, "initial_simplex": simplex}
        result = minimize(cost, start, method="Nelder-Mead", options=options)
        start, size = result.x, size / 10
    return result


def is_interior_maximum(point, maxima, weight, step=1e-4):
    """Central differences find a concave surface and a Newton step of almost nothing."""
    axes = step * np.diag([np.exp(point[1]), 1, 1])

    def f(offset):
        return log_likelihood(point + offset, maxima, weight)

    with np.errstate(all="ignore"):
        gradient = np.array([f(a / 10) - f(-a / 10) for a in axes]) / (step / 5)
        hessian = np.array(
            [[f(a + b) - f(a - b) - f(b - a) + f(-a - b) for a in axes] for b in axes]
        )
    if point[2] < -0.995 or not np.isfinite(hessian).all():
        return False
    hessian /= 4 * step**2
    concave = np.linalg.eigvalsh(hessian).max() < -1e-4
    return concave and np.abs(np.linalg.solve(hessian, gradient)).max() < 1e-3


def interior_maximum(maxima, weight):
    """A local maximum with shape above -1 from any of several starts, or None."""
    for shape in (-0.4, 0.05, 0.6):
        centre, spread = np.median(maxima), maxima.std()
        reach = (shape * (centre - maxima)).max()
        result = climb(np.array([centre, np.log(max(spread, 1.2 * reach)), shape]), maxima, weight)
        if is_interior_maximum(result.x, maxima, weight):
            return result.x
    return None


def plain_em(maxima, gapped, start, refits=300):
    """EM exactly as the paper states it; None if it does not settle at an interior point."""
    point = start
    for _ in range(refits):
        weight = np.where(gapped, cdf(maxima, point[0], np.exp(point[1]), point[2]), 1)
        previous, point = point, climb(point, maxima, weight, 0.03).x
        if not is_interior_maximum(point, maxima, weight):
            return None
        if np.abs(point - previous).max() < 2e-6:
            return point
    return None


def awkward_samples(rng, count, blocks):
    """Shapes from -0.6 to 0.8; a third have ties, and up to 85% of blocks have gaps."""
    shape = rng.uniform(-0.6, 0.8, (count, 1))
    maxima = genextreme.rvs(-shape, 5, 1, size=(count, blocks), random_state=rng)
    maxima = np.where(rng.random((count, 1)) < 1 / 3, np.round(4 * maxima) / 4, maxima)
    gapped = rng.random((count, blocks)) < rng.uniform(0, 0.85, (count, 1))
    observed = 1000 - gapped * rng.integers(1, 900, (count, blocks))
    with np.errstate(all="ignore"):
        ecdf = np.maximum(genextreme.cdf(maxima, -shape, 5, 1), 1e-30) ** (1 / 1000)
    return maxima, {"observed": observed, "size": 1000, "ecdf": ecdf}


def paper_weights(estimator, fit, maxima, observed, size, ecdf):
    if estimator == "em":
        weight = cdf(maxima, fit.location[:, None], fit.scale[:, None], fit.shape[:, None])
    else:
        weight = {
            "obs": 1,
            "hard": 0,
            "soft_uc": observed / size,
            "soft_c": ecdf ** (size - observed),
        }
        weight = weight[estimator]
    return np.where(observed < size, weight, 1.0)
