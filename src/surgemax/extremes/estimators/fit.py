"""`fit_gev`: the one entry point for the station fit, bootstrap, simulation and gap trial."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surgemax.common.errors import SurgemaxError
from surgemax.extremes import gev
from surgemax.extremes.blocks import Blocks, as_blocks
from surgemax.extremes.estimators.em import e_step, fit_em
from surgemax.extremes.estimators.problem import pose
from surgemax.extremes.solver.newton import Solution
from surgemax.extremes.solver.search import maximise_likelihood
from surgemax.extremes.solver.status import Status

BATCH_VALUES = 1_000_000  # bounds the memory of a call, however many samples it has


@dataclass(frozen=True)
class GevFit:
    """One fit per sample: arrays over the samples' axes, or scalars for a single sample.

    Parameters are NaN wherever `converged` is false, and `reason` says why.
    """

    location: Any
    scale: Any
    shape: Any  # positive for a heavy tail
    log_likelihood: Any  # the maximised objective; for `em`, the last M-step's
    status: Any  # values of `Status`
    blocks: Any  # how many blocks were used; empty and discarded ones are not

    @property
    def converged(self) -> Any:
        """Whether the parameters are a local maximum with shape above -1."""
        return self.status == Status.CONVERGED

    @property
    def reason(self) -> Any:
        """Why a fit did not converge, in plain words; empty where it did."""
        return np.array([status.reason for status in Status], dtype=object)[self.status]

    def return_level(self, period: ArrayLike) -> Any:
        """The level exceeded once in `period` blocks. An array of periods adds trailing axes.

        Period 1 is the level that is passed once a block on average.
        """
        periods = np.asarray(period, dtype=float)
        if not ((periods >= 1) & np.isfinite(periods)).all():
            raise SurgemaxError(
                f"A return period must be finite and at least 1, not {periods}.", code="bad_period"
            )
        expand = (..., *[None] * periods.ndim)
        parameters = (np.asarray(a)[expand] for a in (self.location, self.scale, self.shape))
        return gev.from_gumbel(gev.gumbel_variate(periods), *parameters)[()]


def fit_gev(
    maxima: ArrayLike,
    estimator: str = "obs",
    observed: ArrayLike | None = None,
    size: ArrayLike | None = None,
    ecdf: ArrayLike | None = None,
    *,
    enclose: bool = False,
) -> GevFit:
    """Fit a GEV distribution to block maxima, allowing for gaps within the blocks.

    Parameters
    ----------
    maxima
        Shape (..., blocks). Leading axes are independent samples, fitted together. A block with
        a NaN maximum or with `observed` 0 is empty, and is left out.
    estimator
        `obs`, `hard`, `soft_uc`, `soft_c`, `em`, `exposure` or `discard`.
    observed, size
        How many values each block has and should have. Needed by all but `obs`. Shares, with a
        `size` of 1, will do for all but `soft_c`.
    ecdf
        The share of all observed values at or below each maximum. Needed by `soft_c`.
    enclose
        Keep the lower end point below every maximum, even a fully censored one, as the paper's
        tables imply. The fit is then the constrained maximum.
    """
    blocks, sample_shape = as_blocks(maxima, observed, size, ecdf)
    fit = fit_blocks(blocks, estimator, enclose)
    return GevFit(*(values.reshape(sample_shape)[()] for values in vars(fit).values()))


def fit_blocks(blocks: Blocks, estimator: str, enclose: bool = False) -> GevFit:
    """`fit_gev` for arrays that are already checked and two-dimensional."""
    samples, width = blocks.maxima.shape
    step = max(1, BATCH_VALUES // width)
    batches = [
        _fit_batch(blocks.take(slice(start, start + step)), estimator, enclose)
        for start in range(0, max(samples, 1), step)
    ]
    return GevFit(*map(np.concatenate, zip(*batches, strict=True)))


def _fit_batch(blocks: Blocks, estimator: str, enclose: bool) -> tuple[np.ndarray, ...]:
    problem = pose(blocks, estimator, enclose)
    point, value, status = Solution.unfitted(problem.status, 3)
    rows = np.flatnonzero(status == Status.CONVERGED)
    if len(rows):
        terms = problem.terms if len(rows) == len(status) else problem.terms.take(rows)
        if problem.reestimated is None:
            solution = maximise_likelihood(terms)
        else:
            solution = fit_em(terms, problem.reestimated[rows])
            terms = e_step(terms, problem.reestimated[rows], solution.point)
        point[rows], status[rows] = solution.point, solution.status
        value[rows] = solution.value - terms.density.sum(axis=1) * np.log(problem.unit[rows])
        if terms.exposure is not None:  # the density of G^r carries a factor r
            value[rows] += np.log(np.where(terms.density > 0, terms.exposure, 1)).sum(axis=1)
    fit = in_own_units(Solution(point, value, status), problem.origin, problem.unit, problem.used)
    return tuple(vars(fit).values())


def in_own_units(
    solution: Solution, origin: np.ndarray, unit: np.ndarray, blocks: np.ndarray
) -> GevFit:
    """The fit to levels that were rescaled to `(level - origin) / unit`. Its value is kept."""
    converged = solution.status == Status.CONVERGED
    location, log_scale, *_, shape = np.where(converged, solution.point.T, np.nan)
    value = np.where(converged, solution.value, np.nan)
    return GevFit(
        origin + unit * location, unit * np.exp(log_scale), shape, value, solution.status, blocks
    )
