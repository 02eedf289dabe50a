"""Where to plot each maximum on a return-level plot, whatever the gaps and known floods."""

import numpy as np
import pandas as pd
from scipy.special import betaincinv

from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence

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


def gap_adjusted(maxima: pd.DataFrame, location: float, scale: float, shape: float) -> pd.DataFrame:
    """Each maximum as its complete year's equivalent under G^r, beside what the model expects.

    Columns, in rising order: `probability` and `level`, `expected_probability` and
    `expected_level`, and a pointwise 95% band `probability_lower`, `probability_upper`,
    `level_lower`, `level_upper`.
    """
    share = maxima["observed"] / maxima["size"]
    y = np.sort(gev.to_gumbel(maxima["maximum"], location, scale, shape) - np.log(share))
    rank, count = np.arange(1, len(y) + 1), len(y)
    lower, upper = betaincinv(rank, count + 1 - rank, [[0.025], [0.975]])
    table = {
        "probability": np.exp(-np.exp(-y)),
        "level": gev.from_gumbel(y, location, scale, shape),
    }
    for name, probability in {
        "expected_{}": rank / (count + 1),
        "{}_lower": lower,
        "{}_upper": upper,
    }.items():
        table[name.format("probability")] = probability
        table[name.format("level")] = gev.from_gumbel(
            -np.log(-np.log(probability)), location, scale, shape
        )
    return pd.DataFrame(table)
