"""Turn blocks and an estimator into a unit-free likelihood problem."""

from dataclasses import dataclass

import numpy as np

from surgemax.extremes.blocks import Blocks
from surgemax.extremes.estimators.registry import Weights, weights_for
from surgemax.extremes.solver.likelihood import Terms
from surgemax.extremes.solver.starts import support_needed
from surgemax.extremes.solver.status import Status

MIN_BLOCKS = 3


@dataclass(frozen=True)
class Problem:
    """Samples with their maxima rescaled to `(maximum - origin) / unit`."""

    terms: Terms
    origin: np.ndarray
    unit: np.ndarray
    used: np.ndarray  # how many blocks carry weight
    status: np.ndarray  # CONVERGED unless the sample cannot be fitted at all
    reestimated: np.ndarray | None


def pose(blocks: Blocks, estimator: str, enclose: bool = False) -> Problem:
    """Weigh the blocks, silence the empty ones, and rescale so that units cannot matter."""
    return pose_weighted(blocks, weights_for(estimator, blocks), enclose)


def pose_weighted(blocks: Blocks, weights: Weights, enclose: bool = False) -> Problem:
    """`pose` for weights that no named estimator gives."""
    arrays = [weights.density, weights.exposure, weights.survival]
    reestimated, empty = weights.reestimated, np.isnan(blocks.maxima)
    if empty.any():
        arrays = [a if a is None else np.where(empty, 0.0, a) for a in arrays]
        reestimated = None if reestimated is None else reestimated & ~empty
    density, exposure, survival = arrays
    assert density is not None
    active = density > 0 if survival is None else density + survival > 0
    used = active.sum(axis=1)

    lowest, highest = support_needed(Terms(blocks.maxima, density))
    status = np.select(
        [used < MIN_BLOCKS, np.isinf(lowest), lowest == highest],
        [Status.TOO_FEW_BLOCKS, Status.ALL_CENSORED, Status.NO_SPREAD],
        Status.CONVERGED,
    )
    fittable = status == Status.CONVERGED
    origin = np.where(fittable, lowest, 0.0)
    unit = np.where(fittable, highest, 1.0) - origin
    scaled = np.where(active, (blocks.maxima - origin[:, None]) / unit[:, None], 0.0)
    terms = Terms(scaled, density, exposure, survival, scaled.min(axis=1) if enclose else None)
    return Problem(terms, origin, unit, used, status, reestimated)
