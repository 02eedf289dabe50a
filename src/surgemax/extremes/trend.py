"""A check that the annual maxima do not drift, which the fits assume."""

import pandas as pd
from scipy import stats

TREND_MIN_SHARE = 0.9  # gaps lower a maximum, so improving coverage would pass for a trend
TREND_MIN_YEARS = 10


def trend_of(maxima: pd.DataFrame) -> dict[str, float] | None:
    """Theil-Sen line and Mann-Kendall p-value of nearly complete years, if there are enough."""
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
