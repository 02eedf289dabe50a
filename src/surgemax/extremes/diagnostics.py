"""Checks on a record's extremes: trend, goodness of fit, and the largest events."""

import numpy as np
import pandas as pd
from scipy import stats

from surgemax.extremes import gev

TREND_MIN_SHARE = 0.9  # gaps lower a maximum, so improving coverage would pass for a trend
TREND_MIN_YEARS = 10


def trend_of(maxima: pd.DataFrame) -> dict[str, float] | None:
    """Theil-Sen line and Mann-Kendall p-value of nearly complete years; None if there are too few."""
    full = maxima[maxima["observed"] >= TREND_MIN_SHARE * maxima["size"]]
    if len(full) < TREND_MIN_YEARS or full["maximum"].nunique() < 2:
        return None
    line = stats.theilslopes(full["maximum"], full["year"], method="joint")
    return {
        "years": len(full),
        "slope": float(line.slope),
        "intercept": float(line.intercept),
        "lower": float(line.low_slope),
        "upper": float(line.high_slope),
        "p_value": float(stats.kendalltau(full["year"], full["maximum"]).pvalue),
    }


def gap_adjusted(maxima: pd.DataFrame, location: float, scale: float, shape: float) -> pd.DataFrame:
    """Each maximum as its complete year's equivalent under G^r, beside what the model expects.

    Columns, in rising order: `probability` and `level`, `expected_probability` and
    `expected_level`, and a pointwise 95% band `probability_lower`, `probability_upper`,
    `level_lower`, `level_upper`.
    """
    share = maxima["observed"] / maxima["size"]
    y = np.sort(gev.to_gumbel(maxima["maximum"], location, scale, shape) - np.log(share))
    rank, count = np.arange(1, len(y) + 1), len(y)
    lower, upper = stats.beta.interval(0.95, rank, count + 1 - rank)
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
