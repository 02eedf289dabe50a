"""Where to plot each maximum on a return-level plot, whatever the gaps and known floods."""

import numpy as np

from surgemax.extremes.evidence import Evidence

GRINGORTEN = 0.44


def plotted_values(evidence: Evidence) -> np.ndarray:
    """Each row as one number: a range's middle, or the limit of a bound."""
    low, high = evidence.low, evidence.high
    with np.errstate(invalid="ignore"):
        return np.select([np.isinf(high), np.isinf(low)], [low, high], (low + high) / 2)


def empirical_periods(evidence: Evidence) -> np.ndarray:
    """Each row's return period with no model; NaN for time that is only known to be calm.

    Nelson and Aalen's estimate, taken from the top down: each maximum adds one passing per year
    of the time whose maximum is known to be no higher.
    """
    values, seen = plotted_values(evidence), np.isfinite(evidence.low)
    rising = np.lexsort((seen, values))
    steps = seen[rising] / np.cumsum(evidence.share[rising])
    rate = np.empty(len(values))
    rate[rising] = np.cumsum(steps[::-1])[::-1] - GRINGORTEN * steps
    return -1 / np.expm1(-np.where(seen, rate, np.nan))
