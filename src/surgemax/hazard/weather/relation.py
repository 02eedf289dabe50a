"""The relation between a record's signs and its tail, which tools/learn_weather.py learns."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.hazard.weather.signs import Signs

SHIPPED = Path(__file__).parent / "data/relation.csv"
COLUMNS = ("mean", "sd", ["level", "log_scale", "shape"], ["level_spread", "log_scale_spread"])
USUAL, FARTHEST = 2, 3  # standard deviations of a sign: beyond one it is doubted, at the other held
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
        plain = np.append(1, np.clip(np.nan_to_num(self._scores(signs)), -FARTHEST, FARTHEST))
        return np.append(
            plain, plain[: 1 + NOISY_SIGNS] * (min(signs.years, LONGEST) ** -0.5 - 0.5)
        )

    def spread_terms(self, signs: Signs) -> np.ndarray:
        """A constant, the standardised size, and the log of the years."""
        return np.append(self.terms(signs)[:2], np.log(min(signs.years, LONGEST)))

    def doubt(self, signs: Signs) -> np.ndarray:
        """The spread that a missing position, or a sign seldom met with, adds to the three."""
        beyond = np.nan_to_num(np.clip(np.abs(self._scores(signs)) - USUAL, 0, USUAL), nan=1)
        return np.sqrt(beyond**2 @ self.coefficients[1 : 1 + len(beyond)] ** 2)

    def _scores(self, signs: Signs) -> np.ndarray:
        return (np.array(signs.values) - self.sign_means) / self.sign_spreads


@cache
def shipped_relation(quantity: str) -> Relation:
    """For "residual", "skew" or "water"."""
    table = pd.read_csv(SHIPPED, index_col="quantity").loc[quantity]
    return Relation(*(table[columns].dropna().to_numpy() for columns in COLUMNS))
