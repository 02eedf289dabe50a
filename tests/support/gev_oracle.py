"""The weighted GEV likelihood written plainly and searched by simplex: an independent answer."""

import numpy as np
from scipy.optimize import minimize
from scipy.stats import genextreme

X_TOLERANCE, F_TOLERANCE, EVALUATIONS = 1e-8, 1e-11, 1500


def log_likelihood(parameters, maxima, weight):
    """Sum of w log g + (1 - w) log(1 - G) at rows of (location, log scale, shape)."""
    location, log_scale, shape = (parameters[..., i, None] for i in range(3))
    with np.errstate(all="ignore"):
        u = shape * (maxima - location) / np.exp(log_scale)
        log_t = np.where(u > -1, -np.log1p(u) / shape, np.where(shape > 0, np.inf, -np.inf))
        t = np.exp(log_t)
        log_density = np.where(u > -1, (shape + 1) * log_t - t - log_scale, -np.inf)
        seen = np.where(weight > 0, weight * log_density, 0)
        hidden = np.where(weight < 1, (1 - weight) * np.log(-np.expm1(-t)), 0)
        total = (seen + hidden).sum(axis=-1)
    return np.where(np.isfinite(total), total, -np.inf)[()]


def cdf(maxima, location, scale, shape):
    with np.errstate(all="ignore"):
        return genextreme.cdf(maxima, -shape, location, scale)


def cost(point, maxima, weight):
    value = np.minimum(-log_likelihood(point, maxima, weight), 1e100)
    return np.where(point[..., 2] > -1, value, 1e100)[()]


def simplex_at(start, size):
    simplex = np.repeat(start[..., None, :], 4, axis=-2) + size * np.eye(4, 3, -1)
    simplex[..., 1, 0] = start[..., 0] + size * np.exp(start[..., 1])
    return simplex


def climb(start, maxima, weight, size=0.1):
    """SciPy's Nelder-Mead from a simplex of the given size, restarted once."""
    for _ in range(2):
        options = {"xatol": X_TOLERANCE, "fatol": F_TOLERANCE, "maxfev": EVALUATIONS}
        options["initial_simplex"] = simplex_at(start, size)
        result = minimize(cost, start, (maxima, weight), method="Nelder-Mead", options=options)
        start, size = result.x, size / 10
    return result


def climb_together(start, maxima, weight):
    """Where `climb` ends for each row, by the same moves made for all rows at once."""
    for size in (0.1, 0.01):
        simplex, spent = simplex_at(start, size), np.full(len(start), 4)
        values = cost(simplex, maxima[:, None], weight[:, None])
        while True:
            order = np.arange(len(start))[:, None], values.argsort(axis=1, kind="stable")
            simplex, values = simplex[order], values[order]
            wide = np.abs(simplex - simplex[:, :1]).max(axis=(1, 2)) > X_TOLERANCE
            rows = (wide | (np.ptp(values, axis=1) > F_TOLERANCE)) & (spent < EVALUATIONS)
            if not rows.any():
                break
            spent[rows] += _move(simplex, values, np.flatnonzero(rows), maxima, weight)
        start = simplex[:, 0]
    return start


def _move(simplex, values, rows, maxima, weight):
    """Reflect, expand, contract or shrink sorted simplices. Returns the evaluations needed."""
    centre, (best, _, third, worst) = simplex[rows, :3].mean(axis=1), values[rows].T
    away, data = centre - simplex[rows, 3], (maxima[rows], weight[rows])
    reflected = cost(centre + away, *data)
    reach = np.select([reflected < best, reflected < third, reflected < worst], [2, 1, 0.5], -0.5)
    other = cost(centre + reach[:, None] * away, *data)
    shrink = ((reach == 0.5) & (other > reflected)) | ((reach == -0.5) & (other >= worst))
    plain = (reach == 2) & (other >= reflected)
    moved, shrunk = rows[~shrink], rows[shrink]
    simplex[moved, 3] = (centre + np.where(plain, 1, reach)[:, None] * away)[~shrink]
    values[moved, 3] = np.where(plain, reflected, other)[~shrink]
    if len(shrunk):
        simplex[shrunk] = (simplex[shrunk] + simplex[shrunk, :1]) / 2
        values[shrunk] = cost(simplex[shrunk], maxima[shrunk, None], weight[shrunk, None])
    return 1 + (reach != 1) + 3 * shrink


def is_interior_maximum(point, maxima, weight, step=1e-4):
    """Central differences find a concave surface and a Newton step of almost nothing."""
    axes = step * np.diag([np.exp(point[1]), 1, 1])
    a, b = axes[:, None], axes

    def f(*offsets):
        return log_likelihood(point + np.array(offsets), maxima, weight)

    with np.errstate(all="ignore"):
        gradient = np.subtract(*f(axes / 10, -axes / 10)) / (step / 5)
        hessian = np.tensordot([1, -1, -1, 1], f(a + b, a - b, b - a, -a - b), 1)
    if point[2] < -0.995 or not np.isfinite(hessian).all():
        return False
    hessian /= 4 * step**2
    concave = np.linalg.eigvalsh(hessian).max() < -1e-4
    return concave and np.abs(np.linalg.solve(hessian, gradient)).max() < 1e-3


def starts_for(maxima, shape):
    centre, spread = np.median(maxima, axis=1), maxima.std(axis=1)
    reach = (shape * (centre[:, None] - maxima)).max(axis=1)
    return np.column_stack([centre, np.log(np.maximum(spread, 1.2 * reach)), 0 * centre + shape])


def has_interior_maximum(maxima, weight):
    """Per row, whether any of several starts leads to a local maximum with shape above -1."""
    starts = np.vstack([starts_for(maxima, shape) for shape in (-0.4, 0.05, 0.6)])
    data = np.tile(maxima, (3, 1)), np.tile(weight, (3, 1))
    found = list(map(is_interior_maximum, climb_together(starts, *data), *data))
    return np.reshape(found, (3, len(maxima))).any(axis=0)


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
