"""The estimators. A new one is a function from `Blocks` to `Weights` and a line in `ESTIMATORS`."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.extremes.blocks import Blocks

DISCARD_ABOVE_PERCENT = 10


class Weights(NamedTuple):
    """How each block enters the likelihood; see `surgemax.extremes.likelihood`."""

    density: np.ndarray
    exposure: np.ndarray | None = None
    survival: np.ndarray | None = None
    reestimated: np.ndarray | None = None  # blocks whose weight is G(m) at the fitted parameters


def observed_only(blocks: Blocks) -> Weights:
    """Ignore the gaps."""
    return Weights(np.ones(blocks.maxima.shape))


def hard_censored(blocks: Blocks) -> Weights:
    """Any gap hid the true maximum."""
    observed, size = blocks.counts()
    return _censored((observed == size).astype(float))


def soft_unconditional(blocks: Blocks) -> Weights:
    """The true maximum was seen with the probability of any one value being seen."""
    observed, size = blocks.counts()
    return _censored(observed / size)


def soft_conditional(blocks: Blocks) -> Weights:
    """The true maximum was seen if every missing value, drawn from the pooled ECDF, is lower."""
    observed, size = blocks.counts()
    if blocks.ecdf is None:
        raise SurgemaxError(
            "`soft_c` needs `ecdf`: the share of all observed values at or below each maximum."
        )
    # Unlike the others it counts the missing values, so a share or a percentage will not do.
    fractional = (np.abs(size - observed - np.round(size - observed)) > 1e-6) & (size <= 100)
    if (fractional & ~np.isnan(blocks.maxima)).any():
        raise SurgemaxError(
            "`soft_c` needs `observed` and `size` as counts of values, such as 8000 and 8760, and "
            "not as shares. Multiply both by the number of values in a full block.",
            code="shares_for_counts",
        )
    return _censored(blocks.ecdf ** (size - observed))


def expectation_maximisation(blocks: Blocks) -> Weights:
    """The true maximum was seen with probability G(m) under the fitted GEV."""
    observed, size = blocks.counts()
    return Weights(np.ones(blocks.maxima.shape), reestimated=observed < size)


def exposure_adjusted(blocks: Blocks) -> Weights:
    """The maximum of a share r of a block has cdf G^r (Simpson and Northrop 2026)."""
    observed, size = blocks.counts()
    return Weights(np.ones(blocks.maxima.shape), exposure=observed / size)


def discard_incomplete(blocks: Blocks) -> Weights:
    """The rule of thumb: leave out blocks with more than a tenth missing."""
    observed, size = blocks.counts()
    limit = (DISCARD_ABOVE_PERCENT + 1e-9) * size  # a share of exactly a tenth may round up
    return Weights((100 * (size - observed) <= limit).astype(float))


def _censored(seen: np.ndarray) -> Weights:
    return Weights(seen, survival=1 - seen)


ESTIMATORS: dict[str, Callable[[Blocks], Weights]] = {
    "obs": observed_only,
    "hard": hard_censored,
    "soft_uc": soft_unconditional,
    "soft_c": soft_conditional,
    "em": expectation_maximisation,
    "exposure": exposure_adjusted,
    "discard": discard_incomplete,
}
PAPER_ESTIMATORS = ("obs", "hard", "soft_uc", "soft_c", "em")
LIKELIHOOD_ESTIMATORS = ("obs", "exposure")  # true likelihoods, so profile intervals apply


def weights_for(estimator: str, blocks: Blocks) -> Weights:
    """The named estimator's weights."""
    if estimator not in ESTIMATORS:
        raise SurgemaxError(
            f"Unknown estimator {estimator!r}. Use one of: {', '.join(ESTIMATORS)}."
        )
    with np.errstate(invalid="ignore", divide="ignore"):  # empty blocks may hold anything
        return ESTIMATORS[estimator](blocks)
