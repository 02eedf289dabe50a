"""The nonparametric bootstrap: resample blocks, each with its own gap counts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surgemax.extremes.blocks import Blocks
from surgemax.extremes.estimators.fit import GevFit, fit_blocks

# With fewer fits than this share, those that converged say too little about the rest.
MIN_CONVERGED_SHARE = 0.5


class Spread(NamedTuple):
    """Arrays shaped (samples, periods), and the share of each sample's replicates that failed."""

    se: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    failed: np.ndarray


def resample(blocks: Blocks, replicates: int, rng: np.random.Generator) -> Blocks:
    """`replicates` resamples of each sample in turn."""
    samples, width = blocks.maxima.shape
    sample = np.repeat(np.arange(samples), replicates)[:, None]
    return blocks.take((sample, rng.integers(width, size=(samples * replicates, width))))


def bootstrap_spread(
    resampled: Blocks,
    replicates: int,
    estimator: str,
    periods: Sequence[float],
    enclose: bool = False,
) -> Spread:
    """Standard errors and 95% percentile intervals over the replicates that converged."""
    return spread_of(fit_blocks(resampled, estimator, enclose), replicates, periods)


def spread_of(fit: GevFit, replicates: int, periods: Sequence[float]) -> Spread:
    """`bootstrap_spread` of resamples that have been fitted already."""
    levels = fit.return_level(periods).reshape(-1, replicates, len(periods))
    converged = fit.converged.reshape(-1, replicates)
    se, lower, upper = np.full((3, len(levels), len(periods)), np.nan)
    enough = converged.sum(axis=1) >= max(2, MIN_CONVERGED_SHARE * replicates)
    if enough.any():
        se[enough] = np.nanstd(levels[enough], axis=1, ddof=1)
        lower[enough], upper[enough] = np.nanpercentile(levels[enough], [2.5, 97.5], axis=1)
    return Spread(se, lower, upper, (~converged).mean(axis=1))
