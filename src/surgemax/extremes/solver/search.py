"""Find a local maximum of the weighted likelihood, trying harder only where a quick climb fails."""

from functools import partial

import numpy as np

from surgemax.extremes.solver.anchors import Anchors, anchored_likelihood
from surgemax.extremes.solver.likelihood import Terms
from surgemax.extremes.solver.newton import Solution, maximise
from surgemax.extremes.solver.starts import inside_support, l_moment_start, support_needed
from surgemax.extremes.solver.status import Status

QUICK_ITERATIONS = 10
QUICK_STEP = (np.inf, 0.5, 0.5)  # location, log scale, shape
CAREFUL_ITERATIONS = 80
CAREFUL_STEP = (np.inf, 1.5, 0.3)  # y at the low anchor, y at the high anchor, shape
RESTART_SHAPES = (-0.7, 0.0, 1.0)


def maximise_likelihood(
    terms: Terms, start: np.ndarray | None = None, rough: bool = False
) -> Solution:
    """The parameters of a local maximum with shape above -1, or the reason that there is none."""
    start = l_moment_start(terms) if start is None else start
    solution = maximise(terms.evaluate, start, QUICK_STEP, QUICK_ITERATIONS, rough=rough)
    _reject_outside_support(terms, solution)
    failed = np.flatnonzero(solution.status != Status.CONVERGED)
    if len(failed):
        solution.put(failed, maximise_anchored(terms.take(failed), start[failed], rough))
        failed = np.flatnonzero(solution.status != Status.CONVERGED)
    if len(failed):
        restarted = _restart(terms.take(failed))
        rescued = restarted.status == Status.CONVERGED
        solution.put(failed[rescued], restarted.take(rescued))
    return solution


@np.errstate(over="ignore", invalid="ignore")
def _reject_outside_support(terms: Terms, solution: Solution) -> None:
    """Withdraw fits that leave out a level that the support must hold."""
    location, log_scale, shape = solution.point.T
    room = np.minimum(*(np.exp(log_scale) + shape * (m - location) for m in support_needed(terms)))
    solution.status[(solution.status == Status.CONVERGED) & ~(room > 0)] = Status.NO_MAXIMUM


def maximise_anchored(terms: Terms, start: np.ndarray, rough: bool = False) -> Solution:
    """A careful climb, in coordinates that keep every weighted level inside the support."""
    anchors = Anchors.around(terms)
    objective = partial(anchored_likelihood, terms, anchors)

    def collapsed(rows: np.ndarray, point: np.ndarray) -> np.ndarray:
        """The lower end point has met a weighted maximum, whose density is then unbounded."""
        return (
            (anchors.barrier[rows] == 0)
            & (point[:, 0] * point[:, 2] < np.log(1e-8))
            & (point[:, 2] > 0)
        )

    found = maximise(
        objective, anchors.point_of(start), CAREFUL_STEP, CAREFUL_ITERATIONS, collapsed, rough
    )
    solution = found._replace(point=anchors.chart(found.point).parameters)
    _reject_outside_support(terms, solution)
    return solution


def _restart(terms: Terms) -> Solution:
    """Climb from several shapes, and keep each sample's highest maximum."""
    samples, tries = len(terms.maxima), len(RESTART_SHAPES)
    repeated = terms.take(np.repeat(np.arange(samples), tries))
    start = np.repeat(l_moment_start(terms), tries, axis=0)
    start[:, 2] = np.tile(RESTART_SHAPES, samples)
    return maximise_anchored(repeated, inside_support(repeated, start)).best_of(tries)
