"""The relation between a record's signs and its tail, which tools/learn_weather.py learns."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.hazard.weather.signs import Signs

SHIPPED = Path(__file__).parent / "data/relation.csv"
COLUMNS = ("mean", "sd", ["level", "log_scale", "shape"], ["level_spread", "log_scale_spread"])
FARTHEST = 3  # standard deviations; a sign beyond those that it was learnt from counts as this
NOISY_SIGNS = 2  # the first so many are measured poorly in a few years, so their weight varies
LONGEST = 20  # years, of the windows that it was learnt from


class Relation(NamedTuple):
    """Regressions for `(level - base) / size`, `log(scale / size)` and the shape."""

    sign_means: np.ndarray
    sign_spreads: np.ndarray
    coefficients: np.ndarray  # a row for each of `terms`, and a column for each of the three
    log_spreads: np.ndarray  # a row for each of `spread_terms`: of level, in scales, and log scale

    def terms(self, signs: Signs) -> np.ndarray:
        """A constant and the standardised signs, then the noisy ones over the root of the years."""
        scores = np.nan_to_num((np.array(signs.values) - self.sign_means) / self.sign_spreads)
        plain = np.append(1, np.clip(scores, -FARTHEST, FARTHEST))
        return np.append(
            plain, plain[: 1 + NOISY_SIGNS] * (min(signs.years, LONGEST) ** -0.5 - 0.5)
        )

    def spread_terms(self, signs: Signs) -> np.ndarray:
        """A constant, the standardised size, and the log of the years."""
        return np.append(self.terms(signs)[:2], np.log(min(signs.years, LONGEST)))

    def unknown(self, signs: Signs) -> np.ndarray:
        """The variance that a missing position adds to each of the three."""
        return (self.coefficients[1 + np.flatnonzero(np.isnan(signs.values))] ** 2).sum(axis=0)


@cache
def shipped_relation(quantity: str) -> Relation:
    """For "residual", "skew" or "water"."""
    table = pd.read_csv(SHIPPED, index_col="quantity").loc[quantity]
    return Relation(*(table[columns].dropna().to_numpy() for columns in COLUMNS))
