"""The `exposure` likelihood with a location that moves linearly with the year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from surgemax.extremes import gev
from surgemax.extremes.blocks import Blocks
from surgemax.extremes.estimators.fit import GevFit, in_own_units
from surgemax.extremes.estimators.problem import Problem, pose_weighted
from surgemax.extremes.estimators.profile import level_limits
from surgemax.extremes.estimators.registry import Weights, weights_for
from surgemax.extremes.solver.anchors import Anchors
from surgemax.extremes.solver.likelihood import Terms
from surgemax.extremes.solver.newton import Evaluation, Solution, maximise
from surgemax.extremes.solver.search import CAREFUL_ITERATIONS, maximise_likelihood
from surgemax.extremes.solver.status import Status

LONGEST_STEP = (np.inf, 0.5, np.inf, 0.3)  # location, log scale, slope, shape
# With no trend the deviance of n maxima averages about 1 + this / n, and not chi-squared's 1.
BARTLETT = 5
# A trend can take the lowest maximum out of the last year's support, so the profile is anchored at
# these Gumbel variates: well below every lower limit, and well inside the support of every upper.
ANCHOR_VARIATES = {-1: -2.0, 1: 0.0}


@dataclass(frozen=True)
class DriftingTerms:
    """A likelihood in (location, log scale, slope, shape), the location being that at `time` 0."""

    terms: Terms
    time: np.ndarray  # (samples, blocks)

    def take(self, rows: np.ndarray) -> "DriftingTerms":
        """Some of the samples."""
        return DriftingTerms(self.terms.take(rows), self.time[rows])

    @np.errstate(all="ignore")
    def evaluate(self, rows: np.ndarray, parameters: np.ndarray) -> Evaluation:
        """A derivative in the slope is one in the location, with each block weighted by time."""
        terms, time = self.terms.take(rows), self.time[rows]
        powers = np.array([np.ones(time.shape), time, time**2])
        weighted = Terms(
            np.tile(terms.maxima - parameters[:, 2:3] * time, (3, 1)),
            np.concatenate(powers * terms.density),
            *(
                weight if weight is None else np.concatenate(powers * weight)
                for weight in (terms.exposure, terms.survival)
            ),
        )
        sums = weighted.evaluate(
            np.arange(3 * len(rows)), np.tile(parameters[:, [0, 1, 3]], (3, 1))
        )
        value, gradient, hessian = (a.reshape(3, len(rows), *a.shape[1:]) for a in sums)
        # For each of the four parameters: the GEV's that it moves, and the power of time.
        moved, power = np.array([0, 1, 0, 2]), np.array([0, 0, 1, 0])
        return Evaluation(
            value[0],
            gradient[power, :, moved].T,
            hessian[power[:, None] + power, :, moved[:, None], moved].transpose(2, 0, 1),
        )


@dataclass(frozen=True)
class DriftFit:
    """Per sample, the fit with a trend beside the one without. NaN unless both have a maximum."""

    problem: Problem
    likelihood: DriftingTerms
    trendless: Solution
    best: Solution

    @property
    def at_year(self) -> GevFit:
        """The distribution in the year that was asked for."""
        return self._in_own_units(self.best)

    @property
    def steady(self) -> GevFit:
        """The fit with no trend."""
        return self._in_own_units(self.trendless)

    @property
    def slope(self) -> np.ndarray:
        """The location's rise in a year."""
        return np.where(self.at_year.converged, self.best.point[:, 2] * self.problem.unit, np.nan)

    @property
    def p_value(self) -> np.ndarray:
        """The likelihood-ratio test of no trend, with a Bartlett correction for short records."""
        deviance = 2 * (self.at_year.log_likelihood - self.steady.log_likelihood)
        return chdtrc(
            1, np.maximum(deviance, 0) * self.problem.used / (self.problem.used + BARTLETT)
        )

    def interval(self, periods: Sequence[float]) -> np.ndarray:
        """95% profile limits of the levels `at_year`, shaped (2, samples, periods)."""
        location, log_scale, _, shape = self.best.point.T
        limits = []
        for side, variate in ANCHOR_VARIATES.items():
            low = gev.from_gumbel(variate, location, np.exp(log_scale), shape)
            anchors = Anchors(low, low, np.zeros(len(low)))
            limits.append(
                level_limits(self.likelihood, self.best, anchors, periods, directions=[side])
            )
        return self.problem.origin[:, None] + self.problem.unit[:, None] * np.concatenate(limits)

    def _in_own_units(self, solution: Solution) -> GevFit:
        unit = self.problem.unit
        value = solution.value - self.problem.terms.density.sum(axis=1) * np.log(unit)
        return in_own_units(
            solution._replace(value=value), self.problem.origin, unit, self.problem.used
        )


def fit_drift(blocks: Blocks, time: np.ndarray, cut_off: np.ndarray | bool = False) -> DriftFit:
    """Fit samples whose blocks lie `time` years after the year whose levels are wanted.

    A maximum marked `cut_off` is a lower bound. Both arrays broadcast to (samples, blocks).
    """
    seen = np.where(cut_off, 0.0, np.ones(blocks.maxima.shape))
    exposure = seen * weights_for("exposure", blocks).exposure
    problem = pose_weighted(blocks, Weights(seen, exposure, 1 - seen if np.any(cut_off) else None))
    likelihood = DriftingTerms(problem.terms, np.broadcast_to(time, seen.shape).astype(float))
    trendless, best = (Solution.unfitted(problem.status, width) for width in (3, 4))
    rows = np.flatnonzero(problem.status == Status.CONVERGED)
    if len(rows):
        trendless.put(rows, maximise_likelihood(problem.terms.take(rows)))
    best.status[:] = trendless.status
    rows = np.flatnonzero(trendless.status == Status.CONVERGED)
    start = np.insert(trendless.point[rows], 2, 0, axis=1)
    best.put(
        rows, maximise(likelihood.take(rows).evaluate, start, LONGEST_STEP, CAREFUL_ITERATIONS)
    )
    return DriftFit(problem, likelihood, trendless, best)
