"""Draw the observed maxima of the three missingness scenarios without drawing whole series.

The gaps and the pooled ECDF depend on ranks alone, and a block's observed values are uniform below
its observed maximum. So the maxima and their ranks can be drawn exactly, at a cost per block
instead of per value.
"""

from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from surgemax.extremes.blocks import Blocks
from surgemax.paper.simulation.design import Setting, fast_quantile


def draw_blocks(setting: Setting, replicates: int, rng: np.random.Generator) -> Blocks:
    """Independent replicates of one setting."""
    missing = _missing_counts(setting, replicates, rng)
    observed = setting.block_size - missing
    hidden_above = missing if setting.scenario == "III" else 0
    # The share of the parent above the (k + 1)th largest of k + n values is Beta(k + 1, n).
    tail = np.where(observed > 0, rng.beta(hidden_above + 1, np.maximum(observed, 1)), 1.0)
    maxima = np.where(observed > 0, fast_quantile(setting.distribution, tail), np.nan)
    size = np.full(observed.shape, setting.block_size)
    return Blocks(maxima, observed, size, _pooled_ecdf(1 - tail, observed, rng))


@cache
def falling_probability(length: int, mean: float) -> np.ndarray:
    """Scenario II: each value's probability Phi(a - z) of being missing at standardised time z."""
    time = np.arange(length)
    z = (time - time.mean()) / time.std()
    return ndtr(brentq(lambda a: ndtr(a - z).mean() - mean, -40, 40) - z)


def _missing_counts(setting: Setting, replicates: int, rng: np.random.Generator) -> np.ndarray:
    shape = (replicates, setting.blocks)
    if setting.scenario == "II":
        probability = falling_probability(setting.blocks * setting.block_size, setting.apm)
        per_block = probability.reshape(setting.blocks, -1)
        return np.column_stack(
            [(rng.random((replicates, len(p))) < p).sum(axis=1) for p in per_block]
        )
    assert setting.pbm is not None and setting.pm is not None
    return (rng.random(shape) < setting.pbm) * rng.binomial(setting.block_size, setting.pm, shape)


def _pooled_ecdf(
    uniform_maxima: np.ndarray, observed: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """The share of a replicate's observed values at or below each of its maxima."""
    order = np.argsort(-uniform_maxima, axis=1)
    descending = np.take_along_axis(uniform_maxima, order, axis=1).T
    counts = np.take_along_axis(observed, order, axis=1).T
    above = np.zeros(counts.shape)
    unplaced = np.zeros(
        len(observed), dtype=np.int64
    )  # values known only to lie below this maximum
    for rank in range(1, len(counts)):
        unplaced += np.maximum(counts[rank - 1] - 1, 0)
        share_between = 1 - descending[rank] / np.maximum(descending[rank - 1], 1e-300)
        between = rng.binomial(unplaced, share_between)
        unplaced -= between
        above[rank] = above[rank - 1] + between + (counts[rank - 1] > 0)
    ecdf = np.empty(observed.shape)
    np.put_along_axis(ecdf, order, (1 - above / np.maximum(counts.sum(axis=0), 1)).T, axis=1)
    return ecdf
