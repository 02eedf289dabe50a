"""Profile-likelihood intervals for return levels, for many samples at once."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from surgemax.errors import SurgemaxError
from surgemax.extremes import gev
from surgemax.extremes.anchors import Anchors, anchored_likelihood
from surgemax.extremes.blocks import Blocks
from surgemax.extremes.estimators import LIKELIHOOD_ESTIMATORS
from surgemax.extremes.likelihood import Terms
from surgemax.extremes.newton import Evaluation, Solution, maximise
from surgemax.extremes.problem import pose
from surgemax.extremes.search import CAREFUL_ITERATIONS, CAREFUL_STEP, maximise_likelihood
from surgemax.extremes.status import Status

# The search runs over the logarithm of the return level's height above the lowest maximum.
FIRST_STEP = 0.1
LONGEST_STEP = 0.7
ITERATIONS = 40
TOLERANCE = 1e-5  # on the root of the deviance
FREE = [0, 2]  # y at the lowest maximum, and shape


def profile_interval(
    blocks: Blocks, estimator: str, period: float, confidence: float = 0.95
) -> tuple[np.ndarray, np.ndarray]:
    """Lower and upper limits per sample; NaN where there is no fit or no such limit."""
    if estimator not in LIKELIHOOD_ESTIMATORS:
        raise SurgemaxError(
            f"`{estimator}` does not maximise a true likelihood, so it has no profile interval. "
            f"Use the bootstrap, or one of: {', '.join(LIKELIHOOD_ESTIMATORS)}."
        )
    problem = pose(blocks, estimator)
    limits = np.full((2, len(blocks.maxima)), np.nan)
    rows = np.flatnonzero(problem.status == Status.CONVERGED)
    if len(rows):
        best = maximise_likelihood(problem.terms.take(rows))
        fitted = best.status == Status.CONVERGED
        rows, best = rows[fitted], best.take(fitted)
        target = ndtri((1 + confidence) / 2)
        for side, direction in enumerate((-1, 1)):
            limits[side, rows] = _limit(problem.terms.take(rows), best, period, direction, target)
    lower, upper = problem.origin + problem.unit * limits
    return lower, upper


@np.errstate(all="ignore")
def _limit(
    terms: Terms, best: Solution, period: float, direction: int, target: float
) -> np.ndarray:
    """Walk away from the estimate by Newton's method, bisecting when that leaves the bracket."""
    y_period = float(gev.gumbel_variate(period))
    anchors = Anchors.around(terms)
    location, log_scale, shape = best.point.T
    height = gev.from_gumbel(y_period, location, np.exp(log_scale), shape) - anchors.low
    start = anchors.point_of(best.point)[:, FREE]
    count = len(height)
    limit, distance = np.full(count, np.nan), np.full(count, FIRST_STEP)
    inside, outside = np.zeros(count), np.full(count, np.inf)
    rows = np.flatnonzero(height > 0)
    for _ in range(ITERATIONS):
        if not len(rows):
            break
        level = anchors.low[rows] + height[rows] * np.exp(direction * distance[rows])
        pinned = replace(anchors.take(rows), high=level)
        profile, slope = _profile(terms.take(rows), pinned, y_period, start[rows])
        root = np.sqrt(2 * np.maximum(best.value[rows] - profile.value, 0))
        within = root < target  # false for a failed fit too, which sends the search back
        inside[rows[within]], start[rows[within]] = distance[rows[within]], profile.point[within]
        outside[rows[~within]] = distance[rows[~within]]
        newton = distance[rows] + (root - target) * root / (direction * slope)
        bracketed = (newton > inside[rows]) & (newton < outside[rows])
        guess = np.where(bracketed, newton, (inside[rows] + outside[rows]) / 2)
        distance[rows] = np.minimum(guess, inside[rows] + LONGEST_STEP)
        found = np.abs(root - target) < TOLERANCE
        limit[rows[found]] = level[found]
        rows = rows[~found & (outside[rows] - inside[rows] > 1e-7)]
    return limit


def _profile(
    terms: Terms, pinned: Anchors, y_period: float, start: np.ndarray
) -> tuple[Solution, np.ndarray]:
    """The best fit whose return level is `pinned.high`, and its slope in the log height."""

    def objective(rows: np.ndarray, point: np.ndarray) -> Evaluation:
        full = anchored_likelihood(terms, pinned, rows, np.insert(point, 1, y_period, axis=1))
        return Evaluation(full.value, full.gradient[:, FREE], full.hessian[:, FREE][:, :, FREE])

    everything = np.arange(len(start))
    start[~objective(everything, start).finite(), 1] = 0  # a Gumbel's support holds any sample
    solution = maximise(objective, start, [CAREFUL_STEP[i] for i in FREE], CAREFUL_ITERATIONS)
    solution.value[solution.status != Status.CONVERGED] = np.nan
    parameters = pinned.chart(np.insert(solution.point, 1, y_period, axis=1)).parameters
    gradient = terms.evaluate(everything, parameters).gradient
    return solution, gradient[:, 1] + gradient[:, 0] * (parameters[:, 0] - pinned.low)
