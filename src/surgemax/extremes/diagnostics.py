"""What the probability and quantile plots show, allowing for gaps."""

import numpy as np
import pandas as pd
from scipy.special import betaincinv

from surgemax.extremes import gev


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
