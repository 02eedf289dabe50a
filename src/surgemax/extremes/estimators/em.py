"""The paper's EM estimator: a block with gaps has weight G(m) at the parameters being fitted.

Plain EM converges linearly, often in dozens of refits. After a few of them, Newton's method on the
fixed-point equation finishes the job; its answer counts only if plain EM would stay there.
"""

from dataclasses import replace

import numpy as np

from surgemax.extremes import gev
from surgemax.extremes.solver.anchors import FAINT_WEIGHT, Anchors
from surgemax.extremes.solver.likelihood import Terms, accumulate, chunks, to_parameters, variates
from surgemax.extremes.solver.newton import DECREMENT_TOLERANCE, Evaluation, Solution, ascent_step
from surgemax.extremes.solver.search import CAREFUL_STEP, maximise_likelihood
from surgemax.extremes.solver.starts import l_moment_start
from surgemax.extremes.solver.status import Status

REFITS_BETWEEN_SHORTCUTS = (2, 2, 4, 8, 16, 32, 64)
ROUGH_REFITS = 2  # the first rounds only bring Newton's method within reach
NEWTON_ITERATIONS = 12
TOLERANCE = 1e-4  # on the last Newton step, which is still taken
NEGLIGIBLE_WEIGHT = 1e-10  # treated as 0, or its block would pin the lower end point for one refit


def fit_em(terms: Terms, gapped: np.ndarray) -> Solution:
    """Iterate from the fit that ignores the gaps. `terms` has weight 1 on every non-empty block."""
    solution = maximise_likelihood(terms, rough=True)
    unfitted = np.flatnonzero(solution.status != Status.CONVERGED)
    solution.point[unfitted] = l_moment_start(terms.take(unfitted))
    rows = np.arange(len(gapped))
    for refits in REFITS_BETWEEN_SHORTCUTS:
        for _ in range(refits):
            point = solution.point[rows]
            weighted = e_step(terms.take(rows), gapped[rows], point)
            solution.put(rows, maximise_likelihood(weighted, point, rough=refits <= ROUGH_REFITS))
            rows = rows[solution.status[rows] == Status.CONVERGED]
            if not len(rows):
                return solution
        shortcut = _solve_fixed_point(terms.take(rows), gapped[rows], solution.point[rows])
        settled = shortcut.status == Status.CONVERGED
        solution.put(rows[settled], shortcut.take(settled))
        rows = rows[~settled]
        if not len(rows):
            break
    solution.status[rows] = Status.NO_FIXED_POINT
    return solution


@np.errstate(all="ignore")
def e_step(terms: Terms, gapped: np.ndarray, point: np.ndarray) -> Terms:
    """The terms with each gapped block weighted by G(m) at `point`."""
    probability = gev.cdf(terms.maxima, point[:, :1], np.exp(point[:, 1:2]), point[:, 2:])
    return _reweighted(terms, gapped, probability)


def _reweighted(terms: Terms, gapped: np.ndarray, probability: np.ndarray) -> Terms:
    weight = np.where(gapped, probability * (probability > NEGLIGIBLE_WEIGHT), terms.density)
    return Terms(terms.maxima, weight, survival=terms.density - weight, floor=terms.floor)


@np.errstate(all="ignore")
def _solve_fixed_point(terms: Terms, gapped: np.ndarray, start: np.ndarray) -> Solution:
    """Newton's method on "the M-step's gradient at its own weights is zero"."""
    count = len(start)
    result = Solution(start.copy(), np.full(count, np.nan), np.full(count, Status.NO_FIXED_POINT))
    # A faint weight may vanish on the way, and its block must then not hold the end point back.
    first = e_step(terms, gapped, start)
    anchors = Anchors.around(
        replace(first, density=first.density * (first.density >= FAINT_WEIGHT))
    )
    rows, point = np.arange(count), anchors.point_of(start)
    for _ in range(NEWTON_ITERATIONS):
        chart = anchors.take(rows).chart(point)
        natural, feedback = _linearise(terms, gapped, rows, chart.parameters)
        here, feedback = chart.pull_back(natural), chart.transform(feedback)
        jacobian = here.hessian + feedback
        # Where EM contracts, the determinant has the sign of a negative definite matrix's.
        usable = here.finite() & (np.linalg.det(jacobian) < 0) & (point[:, 2] > -1)
        jacobian[~usable] = np.eye(3)
        step = -np.linalg.solve(jacobian, here.gradient[..., None])[..., 0]
        reach = np.abs(step / CAREFUL_STEP).max(axis=1)
        point = point + step * np.minimum(1, 1 / reach)[:, None]
        still = (reach < TOLERANCE) & (np.abs(np.vecdot(step, here.gradient)) < DECREMENT_TOLERANCE)
        found = np.flatnonzero(usable & still)
        found = found[_attracts(here.take(found), feedback[found])]
        result.point[rows[found]] = anchors.take(rows[found]).chart(point[found]).parameters
        result.status[rows[found]] = Status.CONVERGED
        rows, point = rows[usable & ~still], point[usable & ~still]
        if not len(rows):
            break
    rows = np.flatnonzero(result.status == Status.CONVERGED)
    settled = e_step(terms.take(rows), gapped[rows], result.point[rows])
    result.value[rows] = settled.evaluate(np.arange(len(rows)), result.point[rows]).value
    result.status[~np.isfinite(result.value)] = Status.NO_FIXED_POINT
    return result


def _attracts(here: Evaluation, feedback: np.ndarray) -> np.ndarray:
    """Whether the point maximises its own M-step, and the EM map contracts towards it."""
    attracts = ascent_step(here.gradient, here.hessian)[2]
    em_map = -np.linalg.solve(here.hessian[attracts], feedback[attracts])
    attracts[attracts] = np.abs(np.linalg.eigvals(em_map)).max(axis=1, initial=0) < 1
    return attracts


def _linearise(
    terms: Terms, gapped: np.ndarray, rows: np.ndarray, point: np.ndarray
) -> tuple[Evaluation, np.ndarray]:
    """The M-step's objective at its own weights, and its gradient's change through the weights."""
    result = Evaluation.empty(len(rows), 3)
    feedback, weight = np.empty((len(rows), 3, 3)), np.empty(len(rows))
    for part in chunks(len(rows), gapped.shape[1]):
        some, gaps = terms.take(rows[part]), gapped[rows[part]]
        at = variates(some.maxima, point[part])
        probability = np.exp(-at.t)
        if at.outside is not None:
            probability = np.where(at.outside, at.shape < 0, probability)
        weighted = _reweighted(some, gaps, probability)
        accumulate(weighted, at, result.take(part))
        weight[part] = weighted.density.sum(axis=1)
        weight_slope = gaps * weighted.density * at.t  # dG/dy
        contrast = at.t / -np.expm1(-at.t) - (1 + at.shape)  # d(log g - log(1 - G))/dy
        y_slopes = (-at.q, -at.p, at.y1)
        pull = contrast * weight_slope
        scores = (
            pull * y_slopes[0],
            pull * y_slopes[1] - weight_slope,
            pull * at.y1 - weight_slope * at.y,
        )
        for i, j in np.ndindex(3, 3):
            feedback[part, i, j] = np.vecdot(scores[i], y_slopes[j])
    inverse_scale = np.exp(-point[:, 1:2])
    feedback[:, 0] *= inverse_scale
    feedback[:, :, 0] *= inverse_scale
    return to_parameters(result, point, weight), feedback
