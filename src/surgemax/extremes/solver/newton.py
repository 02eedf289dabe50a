"""Damped Newton ascent on many small problems at once.

SciPy's optimisers take one problem a call, and spend a thousand times longer on each. A problem's
path here depends on that problem alone, never on the batch that it is in.

The last coordinate is always the shape.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from surgemax.extremes.solver.status import Status

DECREMENT_TOLERANCE = 1e-7  # twice the rise that the last step, which is still taken, has left
# A share of the longest step allowed. On a plateau the rise vanishes too, but the step does not.
STEP_TOLERANCE = 1e-3
ROUGH_SLACK = 500
SUFFICIENT_RISE = 1e-4
SHORTEST_STEP = 1e-5
SMALLEST_CURVATURE = 1e-13


class Evaluation(NamedTuple):
    """An objective and its derivatives, one row per problem."""

    value: np.ndarray
    gradient: np.ndarray
    hessian: np.ndarray

    @classmethod
    def empty(cls, problems: int, width: int) -> "Evaluation":
        """Uninitialised storage."""
        return cls(
            np.empty(problems), np.empty((problems, width)), np.empty((problems, width, width))
        )

    def take(self, rows: np.ndarray | slice) -> "Evaluation":
        """Some of the problems; a slice gives views."""
        return Evaluation(self.value[rows], self.gradient[rows], self.hessian[rows])

    def finite(self) -> np.ndarray:
        """Which problems have a usable value and derivatives."""
        return np.isfinite(self.value + np.einsum("nij->n", self.hessian))


class Solution(NamedTuple):
    """Where each search ended, the objective there, and a `Status`."""

    point: np.ndarray
    value: np.ndarray
    status: np.ndarray

    @classmethod
    def unfitted(cls, status: np.ndarray, width: int) -> "Solution":
        """Searches yet to be made, or that `status` rules out."""
        return cls(
            np.full((len(status), width), np.nan), np.full(len(status), np.nan), status.copy()
        )

    def put(self, rows: np.ndarray, other: "Solution") -> None:
        """Overwrite these problems with `other`'s."""
        self.point[rows], self.value[rows], self.status[rows] = other

    def take(self, rows: np.ndarray) -> "Solution":
        """Some of the problems."""
        return Solution(self.point[rows], self.value[rows], self.status[rows])

    def best_of(self, tries: int) -> "Solution":
        """From each run of so many searches the highest maximum, or the first failure."""
        merit = np.where(self.status == Status.CONVERGED, self.value, -np.inf).reshape(-1, tries)
        return self.take(tries * np.arange(len(merit)) + merit.argmax(axis=1))


Objective = Callable[[np.ndarray, np.ndarray], Evaluation]  # (problem numbers, their points)


@np.errstate(all="ignore")
def maximise(
    objective: Objective,
    start: np.ndarray,
    longest_step: Sequence[float],
    iterations: int,
    lost: Callable[[np.ndarray, np.ndarray], np.ndarray] | None = None,
    rough: bool = False,
) -> Solution:
    """Climb from `start`. Converged means a vanishing Newton step and a negative definite Hessian.

    `longest_step` limits each coordinate's step, and `lost` ends the searches that it marks.
    A `rough` climb stops a step or two early, for answers that only start another search.
    """
    count, slack = len(start), ROUGH_SLACK if rough else 1
    result = Solution(start.copy(), np.full(count, np.nan), np.full(count, Status.NO_MAXIMUM))
    here = objective(np.arange(count), start)
    rows = np.flatnonzero(here.finite())
    point, value = start[rows], here.value[rows]
    step, rise, concave = ascent_step(here.gradient[rows], here.hessian[rows])
    length = np.ones(len(rows))
    for remaining in range(iterations, -1, -1):
        reach = reduce(np.maximum, np.abs(step / longest_step).T)
        found = concave & (rise < slack**2 * DECREMENT_TOLERANCE) & (reach < slack * STEP_TOLERANCE)
        unbounded = point[:, -1] <= -1
        if lost is not None:
            unbounded |= lost(rows, point)
        ended = found | unbounded | (length < SHORTEST_STEP) | (remaining == 0)
        if ended.any():
            point[found] += step[found]
            value[found] += rise[found] / 2
            status = np.where(found, Status.CONVERGED, Status.NO_MAXIMUM)
            status[(point[:, -1] <= -1) | (~found & (point[:, -1] < -0.99))] = Status.SHAPE_BOUND
            result.put(rows[ended], Solution(point, value, status).take(ended))
            rows, point, value, step, rise, concave, length, reach = (
                a[~ended] for a in (rows, point, value, step, rise, concave, length, reach)
            )
        if not len(rows):
            break
        fraction = length * np.minimum(1, 1 / reach)
        trial = point + fraction[:, None] * step
        there = objective(rows, trial)
        rounding = 1e-13 * (1 + np.abs(value))
        better = there.finite() & (
            there.value + rounding >= value + SUFFICIENT_RISE * fraction * rise
        )
        point[better], value[better] = trial[better], there.value[better]
        step[better], rise[better], concave[better] = ascent_step(
            there.gradient[better], there.hessian[better]
        )
        length = np.where(better, np.minimum(1, 3 * length), 0.35 * length)
    return result


def ascent_step(
    gradient: np.ndarray, hessian: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """An uphill step, the slope along it, and whether the Hessian is negative definite.

    Where it is, this is Newton's step. Elsewhere the elimination turns the pivots' signs.
    `np.linalg.cholesky` would refuse the whole batch for one indefinite matrix.
    """
    width = gradient.shape[1]
    a, x = -np.ascontiguousarray(hessian.transpose(1, 2, 0)), gradient.T.copy()
    smallest = [SMALLEST_CURVATURE * np.abs(a[i, i]) for i in range(width)]
    concave = np.ones(len(gradient), dtype=bool)
    for i in range(width):
        concave &= a[i, i] > smallest[i]
        a[i, i] = np.maximum(np.abs(a[i, i]), smallest[i])
        for j in range(i + 1, width):
            factor = a[i, j] / a[i, i]
            a[j, j:] -= factor * a[i, j:]
            x[j] -= factor * x[i]
    for i in reversed(range(width)):
        for j in range(i + 1, width):
            x[i] -= a[i, j] * x[j]
        x[i] /= a[i, i]
    return x.T.copy(), reduce(np.add, x * gradient.T), concave
