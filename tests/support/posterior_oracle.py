"""The posterior written out plainly and sampled by emcee: an independent answer."""

import emcee
import numpy as np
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
