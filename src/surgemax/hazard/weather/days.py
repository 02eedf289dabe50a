"""A record as one row a day, which is all that the weather prior needs of it."""

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.tides.surge import skew_surge

DAYS_A_YEAR = HOURS_A_YEAR / 24


def daily_highs(hourly: pd.DataFrame, quantity: str) -> pd.DataFrame:
    """`height, tide, mean` for each UTC day with a value, indexed by days since 1970.

    `height` is the highest "residual" or "skew" surge, or "water" above mean level. `tide` is the
    highest in the hours observed, and `mean` the mean residual.
    """
    water = (hourly["level"] - hourly["mean_level"]).to_numpy()
    residual = water - hourly["tide"].to_numpy()
    seen = np.isfinite(residual)
    days, starts = _days(hourly["time"].to_numpy()[seen])
    heights = water if quantity == "water" else residual
    table = pd.DataFrame(
        {
            "height": np.maximum.reduceat(heights[seen], starts),
            "tide": np.maximum.reduceat(hourly["tide"].to_numpy()[seen], starts),
            "mean": np.add.reduceat(residual[seen], starts) / np.diff(starts, append=seen.sum()),
        },
        index=days,
    )
    if quantity == "skew":
        cycles = skew_surge(hourly).dropna()
        days, starts = _days(cycles["time"].to_numpy())
        table["height"] = pd.Series(np.maximum.reduceat(cycles["surge"].to_numpy(), starts), days)
    return table.dropna()


def observed_days(hourly: pd.DataFrame) -> np.ndarray:
    """The UTC days with a level, counted from 1970."""
    return _days(hourly["time"].to_numpy()[hourly["level"].notna()])[0]


def _days(times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct days of times in order, and the first row of each."""
    days = times.astype("datetime64[D]").astype(np.int64)
    starts = np.flatnonzero(np.diff(days, prepend=days[:1] - 1))
    return days[starts], starts
