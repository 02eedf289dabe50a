"""The posterior written out plainly and sampled by emcee: an independent answer."""

import emcee
import numpy as np
from scipy import stats
from scipy.optimize import brentq


def log_posterior(points, maxima, share, cut_off, prior):
    """At rows of (location, log scale, shape)."""
    location, log_scale, shape = points.T[..., None]
    with np.errstate(all="ignore"):
        t = np.maximum(1 + shape * (maxima - location) / np.exp(log_scale), 0) ** (-1 / shape)
        density = (1 + shape) * np.log(t) - share * t - log_scale
        total = np.where(cut_off, np.log(-np.expm1(-t)), density).sum(axis=1)
    freedom, distance = prior.degrees_of_freedom, (points[:, 2] - prior.centre) / prior.scale
    total -= (freedom + 1) / 2 * np.log1p(distance**2 / freedom)
    return np.where(np.isfinite(total) & (np.abs(points[:, 2]) < 1), total, -np.inf)


def sampled(maxima, share, cut_off, prior, walkers, steps, rng):
    """The three medians, then the 100-year level's median, 95% interval and predictive level."""
    spread = np.ptp(maxima)
    start = [np.median(maxima), np.log(spread), 0] + rng.normal(0, 0.03, (walkers, 3)) * [
        spread,
        1,
        1,
    ]
    data = (maxima, share, cut_off, prior)
    sampler = emcee.EnsembleSampler(
        walkers, 3, log_posterior, args=data, vectorize=True, moves=emcee.moves.DEMove()
    )
    seeded = np.random.RandomState(rng.integers(2**32)).get_state()
    early = sampler.run_mcmc(emcee.State(start, random_state=seeded), 100, store=False)
    # Some walkers stay stranded far from the rest, so the better half replaces the worse.
    better = early.coords[np.argsort(early.log_prob)[walkers // 2 :]]
    sampler.run_mcmc(np.vstack([better, better]), steps // 5, thin_by=5)
    location, log_scale, shape = sampler.get_chain(discard=20, flat=True).T
    scale = np.exp(log_scale)
    level = location + scale * ((-np.log(0.99)) ** -shape - 1) / shape

    def mean_cdf(z):
        with np.errstate(all="ignore"):
            return np.exp(
                -(np.maximum(1 + shape * (z - location) / scale, 0) ** (-1 / shape))
            ).mean()

    predictive = brentq(lambda z: mean_cdf(z) - 0.99, level.min(), level.max())
    medians = np.median([location, scale, shape], axis=1)
    return np.array([*medians, *np.quantile(level, [0.5, 0.025, 0.975]), predictive])


def summary(fit):
    """The same seven numbers from a `BayesFit`."""
    levels = (fit.return_level(100), *fit.interval(100), fit.predictive_level(100))
    return np.array([fit.location, fit.scale, fit.shape, *levels])


def summed(evidence, prior, weather, periods, nodes=80):
    """Under a weather prior, each period's median, 95% interval and predictive level.

    By brute force over the level passed twice a year, the log scale there, and the shape.
    """
    stretch = np.sinh(np.linspace(-1, 1, nodes) * 3.2)
    axes = (
        weather.level + 2.5 * weather.level_spread * stretch,
        np.log(weather.scale) + 0.9 * weather.log_scale_spread * stretch,
        np.clip(prior.centre + prior.scale * stretch, -1, 1),
    )
    cells = np.einsum("i,j,k", *map(np.gradient, axes)).ravel()
    grid = np.meshgrid(*axes, indexing="ij")
    level, log_scale, shape = (axis.ravel() for axis in grid)
    scale = np.exp(log_scale)

    def rate(height):
        return 2 * np.maximum(1 + shape * (height - level) / scale, 0) ** (-1 / shape)

    with np.errstate(all="ignore"):
        # The prior is stated for the rate and the scale at the height `weather.level`.
        there, storms = rate(weather.level), (weather.scale / weather.level_spread) ** 2
        scale_there = scale + shape * (weather.level - level)
        density = stats.gamma.pdf(there, storms + 0.5, scale=2 / storms) * there
        density *= stats.t.pdf(np.log(scale_there / weather.scale) / weather.log_scale_spread, 8)
        weight = cells * (density / scale_there) ** weather.strength
        weight *= stats.t.pdf(shape, prior.degrees_of_freedom, prior.centre, prior.scale)
        for low, high, share in zip(evidence.low, evidence.high, evidence.share, strict=True):
            if low == high:
                weight *= rate(low) / (scale + shape * (low - level)) * np.exp(-share * rate(low))
            else:
                below = np.exp(-share * rate(low)) if np.isfinite(low) else 0
                weight *= (np.exp(-share * rate(high)) if np.isfinite(high) else 1) - below
        kept = np.nan_to_num(weight) > 1e-9 * np.nanmax(weight)
        level, scale, shape, weight = level[kept], scale[kept], shape[kept], weight[kept]
        rows = []
        for period in periods:
            passes = 1 if period == 1 else -np.log1p(-1 / period)
            levels = level + scale * ((passes / 2) ** -shape - 1) / shape
            found = np.quantile(levels, [0.5, 0.025, 0.975], weights=weight, method="inverted_cdf")
            predictive = brentq(
                lambda z, cdf: np.average(np.exp(-rate(z)), weights=weight) - cdf,
                levels.min(),
                levels.max(),
                args=np.exp(-passes),
            )
            rows.append([*found, predictive])
    return np.array(rows)
