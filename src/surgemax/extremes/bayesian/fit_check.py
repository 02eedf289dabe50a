"""Does the recommended model suit the record? A parametric bootstrap that refits every sample.

A plot's pointwise band cannot answer that: the fit has already bent towards the data, and some of
many points stray by chance. Here the record and samples drawn from its fit go through the same
fit, the posterior mode, and are measured against it in the same way.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import evidence_of
from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.extremes.bayesian.priors import ShapePrior
from surgemax.extremes.solver.likelihood import Terms
from surgemax.extremes.solver.newton import Evaluation, maximise
from surgemax.extremes.solver.status import Status

SAMPLES = 999
TOP_RANKS = 5  # how many of the largest maxima the tail test watches, at most a quarter of all
CAUTION_LEVEL = 0.05
MIN_FITTED = 0.5  # share of the samples whose refit must converge
FEWEST_MAXIMA = 10  # under a weather prior; fewer cannot be refitted without it


@dataclass(frozen=True)
class FitCheck:
    """The numbers are None where the check could not be made, and `note` then says why."""

    statistic: float | None  # Anderson-Darling, over all maxima
    p_value: float | None
    tail_p_value: float | None  # small when the largest maxima are too high for the fit
    beyond: tuple[int, ...] = ()  # the years at fault, in order, if that is at most CAUTION_LEVEL
    note: str = ""
    too_short: bool = False  # then no check is due, and the lack of one is no fault


def check_fit(maxima: pd.DataFrame, fit: BayesFit, rng: np.random.Generator) -> FitCheck:
    """Test `year, maximum, observed, size` against `fit`.

    A cut-off maximum counts as recorded, which can only understate how far it lies beyond the fit.
    The refits leave out any weather prior: the question is whether some GEV suits the maxima.
    """
    maxima = maxima[maxima["observed"] > 0]
    if fit.weather and len(maxima) < FEWEST_MAXIMA:
        return FitCheck(None, None, None, note=f"it needs {FEWEST_MAXIMA} years", too_short=True)
    evidence = evidence_of(maxima["maximum"], maxima["observed"], maxima["size"])
    values, share = (evidence.low - fit.location) / fit.scale, evidence.share
    mode, seen = _refit(values[None], share, fit.shape, fit.prior)
    if not len(mode):
        return FitCheck(None, None, None, note="the posterior has no mode to test against")
    shape = float(mode[0, 2])
    drawn = gev.from_gumbel(rng.gumbel(size=(SAMPLES, len(share))) + np.log(share), 0, 1, shape)
    simulated = _refit(drawn, share, shape, fit.prior)[1]
    if len(simulated) < MIN_FITTED * SAMPLES:
        return FitCheck(None, None, None, note="most samples drawn from the fit cannot be refitted")

    ordered = np.sort(np.vstack([seen, simulated]), axis=1)  # the record is row 0
    statistic = _anderson_darling(ordered)
    top = ordered[:, ::-1][:, : np.clip(len(share) // 4, 1, TOP_RANKS)]
    excess = (top - top.mean(axis=0)) / top.std(axis=0)
    tail_p_value = _p_value(excess.max(axis=1))
    years = []
    if tail_p_value <= CAUTION_LEVEL:
        last = max(k for k, column in enumerate(excess.T) if _p_value(column) <= CAUTION_LEVEL)
        years = maxima["year"].to_numpy()[np.argsort(-seen[0])[: last + 1]].tolist()
    return FitCheck(float(statistic[0]), _p_value(statistic), tail_p_value, tuple(sorted(years)))


def _refit(
    samples: np.ndarray, share: np.ndarray, shape: float, prior: ShapePrior
) -> tuple[np.ndarray, np.ndarray]:
    """Posterior modes and whole-year Gumbel variates, of the samples that converge."""
    terms = Terms(samples, np.ones(samples.shape), np.broadcast_to(share, samples.shape))
    power, spread = prior.degrees_of_freedom + 1, prior.degrees_of_freedom * prior.scale**2

    def log_posterior(rows: np.ndarray, points: np.ndarray) -> Evaluation:
        value, gradient, hessian = terms.evaluate(rows, points)
        offset = points[:, 2] - prior.centre
        value -= power / 2 * np.log1p(offset**2 / spread)
        gradient[:, 2] -= power * offset / (spread + offset**2)
        hessian[:, 2, 2] -= power * (spread - offset**2) / (spread + offset**2) ** 2
        return Evaluation(value, gradient, hessian)

    start = np.zeros((len(samples), 3))
    start[:, 1] = np.log(np.maximum(1.1 * (-shape * samples).max(axis=1), 1))  # inside the support
    start[:, 2] = shape
    solution = maximise(log_posterior, start, (1, 0.7, 0.3), iterations=60, rough=True)
    found = solution.status == Status.CONVERGED
    location, log_scale, shapes = solution.point[found].T[..., None]
    variates = gev.to_gumbel(samples[found], location, np.exp(log_scale), shapes) - np.log(share)
    return solution.point[found], np.clip(variates, -30, 30)


def _anderson_darling(ordered: np.ndarray) -> np.ndarray:
    count, log_below = ordered.shape[1], -np.exp(-ordered)
    log_above = np.log(-np.expm1(log_below))
    return -count - (log_below + log_above[:, ::-1]) @ np.arange(1, 2 * count, 2) / count


def _p_value(statistics: np.ndarray) -> float:
    return float(np.mean(statistics >= statistics[0]))
