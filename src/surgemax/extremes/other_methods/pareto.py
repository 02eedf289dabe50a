"""Peaks that come at a Poisson rate and have a generalised Pareto tail.

In the parameters of the annual maximum's GEV, that likelihood is a density term for each peak and
an exposure term at the threshold (Smith 1989). So the GEV's solver and profile serve, the levels
mean what the GEV's do, and the intervals allow for the uncertain rate.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from surgemax.extremes.estimators.fit import GevFit, in_own_units
from surgemax.extremes.estimators.problem import MIN_BLOCKS
from surgemax.extremes.estimators.profile import level_limits
from surgemax.extremes.other_methods.peaks import Peaks
from surgemax.extremes.solver.anchors import Anchors
from surgemax.extremes.solver.likelihood import Terms
from surgemax.extremes.solver.newton import Solution
from surgemax.extremes.solver.search import maximise_anchored
from surgemax.extremes.solver.status import Status


@dataclass(frozen=True)
class ParetoFit:
    """One fit per set of peaks, made with the threshold at 0 and the highest peak at 1."""

    terms: Terms
    best: Solution
    threshold: np.ndarray
    unit: np.ndarray

    @property
    def annual(self) -> GevFit:
        """The annual maximum's distribution, which holds above the threshold only."""
        exact = self.terms.density.sum(axis=1)
        best = self.best._replace(value=self.best.value - exact * np.log(self.unit))
        return in_own_units(best, self.threshold, self.unit, exact.astype(int))

    def return_level(self, periods: Sequence[float]) -> np.ndarray:
        """Levels shaped (samples, periods); NaN where they would lie below the threshold."""
        levels = self.annual.return_level(periods)
        return np.where(levels > self.threshold[:, None], levels, np.nan)

    def interval(self, periods: Sequence[float]) -> np.ndarray:
        """95% profile limits, shaped (2, samples, periods)."""
        limits = level_limits(self.terms, self.best, Anchors.around(self.terms), periods)
        return self.threshold[:, None] + self.unit[:, None] * limits


def fit_pareto(samples: Sequence[Peaks]) -> ParetoFit:
    """Fit each set of peaks by maximum likelihood, all in one batch."""
    threshold = np.array([peaks.threshold for peaks in samples])
    width = 1 + max(len(peaks.values) for peaks in samples)  # the last column is the threshold
    excess, density, exposure, passed = np.zeros((4, len(samples), width))
    for row, peaks in enumerate(samples):
        part = row, slice(len(peaks.values))
        excess[part] = peaks.values - peaks.threshold
        density[part], passed[part], exposure[row, -1] = ~peaks.cut_off, peaks.cut_off, peaks.years
    status = np.where(density.sum(axis=1) < MIN_BLOCKS, Status.TOO_FEW_BLOCKS, Status.CONVERGED)
    unit = np.where(excess.any(axis=1), excess.max(axis=1), 1)
    terms = Terms(excess / unit[:, None], density, exposure, None, np.zeros(len(unit)), passed)
    best, rows = Solution.unfitted(status, 3), np.flatnonzero(status == Status.CONVERGED)
    if len(rows):
        fittable = terms.take(rows)
        best.put(rows, maximise_anchored(fittable, _exponential_fit(fittable)))
    return ParetoFit(terms, best, threshold, unit)


def _exponential_fit(terms: Terms) -> np.ndarray:
    assert terms.exposure is not None
    scale = terms.maxima.sum(axis=1) / terms.density.sum(axis=1)
    rate = (terms.maxima > 0).sum(axis=1) / terms.exposure[:, -1]
    return np.column_stack([scale * np.log(rate), np.log(scale), np.zeros(len(scale))])
