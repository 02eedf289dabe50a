"""A check that the annual maxima do not drift, which the fits assume.

The numbers are those of SciPy's `theilslopes` and `kendalltau`, without its slow import.
"""

import math

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

TREND_MIN_SHARE = 0.9  # gaps lower a maximum, so improving coverage would pass for a trend
TREND_MIN_YEARS = 10
EXACT_UP_TO_YEARS = 33


def trend_of(maxima: pd.DataFrame) -> dict[str, float] | None:
    """Theil-Sen line and Mann-Kendall p-value of nearly complete years, if there are enough."""
    full = maxima[maxima["observed"] >= TREND_MIN_SHARE * maxima["size"]]
    if len(full) < TREND_MIN_YEARS or full["maximum"].nunique() < 2:
        return None
    years, levels = full["year"].to_numpy(float), full["maximum"].to_numpy(float)
    later, earlier = np.nonzero(years[:, None] > years)
    slopes = np.sort((levels[later] - levels[earlier]) / (years[later] - years[earlier]))
    slope, tied = np.median(slopes), np.unique(levels, return_counts=True)[1]
    spread = math.sqrt(_score_variance(np.array(len(full))) - _score_variance(tied).sum())
    reach = ndtri(0.975) * spread
    score = int(abs(np.sign(slopes).sum()))
    exact = tied.max() == 1 and (len(full) <= EXACT_UP_TO_YEARS or score >= len(slopes) - 2)
    tail = _exact_tail(len(full), (len(slopes) - score) // 2) if exact else ndtr(-score / spread)
    return {
        "years": len(full),
        "slope": float(slope),
        "intercept": float(np.median(levels - slope * years)),
        "lower": float(slopes[max(round((len(slopes) - reach) / 2) - 1, 0)]),
        "upper": float(slopes[min(round((len(slopes) + reach) / 2), len(slopes) - 1)]),
        "p_value": min(2 * float(tail), 1.0),
    }


def _score_variance(count: np.ndarray) -> np.ndarray:
    """Of Kendall's score among so many values with no trend; a group of ties removes its own."""
    return count * (count - 1) * (2 * count + 5) / 18


def _exact_tail(count: int, inversions: int) -> float:
    """The chance that so many values in random order have at most so many pairs out of order."""
    chance = np.ones(1)
    for size in range(2, count + 1):
        chance = np.convolve(chance, np.full(size, 1 / size))[: inversions + 1]
    return chance.sum()
