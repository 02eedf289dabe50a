"""Profile-likelihood intervals for return levels, for many samples at once."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from surgemax.common.errors import SurgemaxError
from surgemax.extremes import gev
from surgemax.extremes.blocks import Blocks
from surgemax.extremes.estimators.problem import pose
from surgemax.extremes.estimators.registry import LIKELIHOOD_ESTIMATORS
from surgemax.extremes.solver.anchors import Anchors, anchored_likelihood
from surgemax.extremes.solver.likelihood import Likelihood
from surgemax.extremes.solver.newton import Evaluation, Solution, maximise
from surgemax.extremes.solver.search import CAREFUL_ITERATIONS, CAREFUL_STEP, maximise_likelihood
from surgemax.extremes.solver.status import Status

# The search runs over the logarithm of the return level's height above the low anchor.
FIRST_STEP = 0.1
LONGEST_STEP = 0.7
ITERATIONS = 40
TOLERANCE = 1e-5  # on the root of the deviance


def profile_interval(
    blocks: Blocks, estimator: str, period: float, confidence: float = 0.95
) -> tuple[np.ndarray, np.ndarray]:
    """Lower and upper limits per sample; NaN where there is no fit or no such limit."""
    lower, upper = profile_intervals(blocks, estimator, [period], confidence)[..., 0]
    return lower, upper


def profile_intervals(
    blocks: Blocks, estimator: str, periods: Sequence[float], confidence: float = 0.95
) -> np.ndarray:
    """`profile_interval` for several periods, shaped (2, samples, periods)."""
    if estimator not in LIKELIHOOD_ESTIMATORS:
        raise SurgemaxError(
            f"`{estimator}` does not maximise a true likelihood, so it has no profile interval. "
            f"Use the bootstrap, or one of: {', '.join(LIKELIHOOD_ESTIMATORS)}."
        )
    problem = pose(blocks, estimator)
    limits = np.full((2, len(blocks.maxima), len(periods)), np.nan)
    rows = np.flatnonzero(problem.status == Status.CONVERGED)
    if len(rows):
        terms = problem.terms.take(rows)
        best = maximise_likelihood(terms)
        limits[:, rows] = level_limits(terms, best, Anchors.around(terms), periods, confidence)
    return problem.origin[:, None] + problem.unit[:, None] * limits


def level_limits(
    likelihood: Likelihood,
    best: Solution,
    anchors: Anchors,
    periods: Sequence[float],
    confidence: float = 0.95,
    directions: Sequence[int] = (-1, 1),
) -> np.ndarray:
    """Limits for any likelihood whose maximum is `best`, shaped (directions, samples, periods).

    Only limits above the low anchor are found, by fits whose support holds that anchor.
    """
    limits = np.full((len(directions), len(best.point), len(periods)), np.nan)
    fitted = np.broadcast_to(best.status[:, None] == Status.CONVERGED, limits.shape)
    side, rows, period = np.nonzero(fitted)
    limits[fitted] = _limit(
        likelihood.take(rows),
        best.take(rows),
        anchors.take(rows),
        gev.gumbel_variate(periods)[period],
        direction=np.array(directions)[side],
        target=ndtri((1 + confidence) / 2),
    )
    return limits


@np.errstate(all="ignore")
def _limit(
    likelihood: Likelihood,
    best: Solution,
    anchors: Anchors,
    y_period: np.ndarray,
    direction: np.ndarray,
    target: float,
) -> np.ndarray:
    """Walk away from the estimate by Newton's method, bisecting when that leaves the bracket."""
    location, log_scale, *_, shape = best.point.T
    height = gev.from_gumbel(y_period, location, np.exp(log_scale), shape) - anchors.low
    start = np.delete(anchors.point_of(best.point), 1, axis=1)
    count = len(height)
    limit, distance = np.full(count, np.nan), np.full(count, FIRST_STEP)
    inside, outside = np.zeros(count), np.full(count, np.inf)
    rows = np.flatnonzero(height > 0)
    for _ in range(ITERATIONS):
        if not len(rows):
            break
        level = anchors.low[rows] + height[rows] * np.exp(direction[rows] * distance[rows])
        pinned = replace(anchors.take(rows), high=level)
        profile, slope = _profile(likelihood.take(rows), pinned, y_period[rows], start[rows])
        root = np.sqrt(2 * np.maximum(best.value[rows] - profile.value, 0))
        within = root < target  # false for a failed fit too, which sends the search back
        inside[rows[within]], start[rows[within]] = distance[rows[within]], profile.point[within]
        outside[rows[~within]] = distance[rows[~within]]
        newton = distance[rows] + (root - target) * root / (direction[rows] * slope)
        bracketed = (newton > inside[rows]) & (newton < outside[rows])
        guess = np.where(bracketed, newton, (inside[rows] + outside[rows]) / 2)
        distance[rows] = np.minimum(guess, inside[rows] + LONGEST_STEP)
        found = np.abs(root - target) < TOLERANCE
        limit[rows[found]] = level[found]
        rows = rows[~found & (outside[rows] - inside[rows] > 1e-7)]
    return limit


def _profile(
    likelihood: Likelihood, pinned: Anchors, y_period: np.ndarray, start: np.ndarray
) -> tuple[Solution, np.ndarray]:
    """The best fit whose return level is `pinned.high`, and its slope in the log height."""
    free = np.delete(np.arange(start.shape[1] + 1), 1)  # all but y at the high anchor

    def whole(rows: np.ndarray, point: np.ndarray) -> np.ndarray:
        return np.column_stack([point[:, 0], y_period[rows], point[:, 1:]])

    def objective(rows: np.ndarray, point: np.ndarray) -> Evaluation:
        full = anchored_likelihood(likelihood, pinned, rows, whole(rows, point))
        return Evaluation(full.value, full.gradient[:, free], full.hessian[:, free[:, None], free])

    everything = np.arange(len(start))
    start[~objective(everything, start).finite(), -1] = 0  # a Gumbel's support holds any sample
    longest_step = [np.inf] * (len(free) - 1) + [CAREFUL_STEP[-1]]
    solution = maximise(objective, start, longest_step, CAREFUL_ITERATIONS)
    solution.value[solution.status != Status.CONVERGED] = np.nan
    parameters = pinned.chart(whole(everything, solution.point)).parameters
    gradient = likelihood.evaluate(everything, parameters).gradient
    return solution, gradient[:, 1] + gradient[:, 0] * (parameters[:, 0] - pinned.low)
