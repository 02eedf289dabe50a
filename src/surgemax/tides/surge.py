"""The two measures of surge, from a `time, level, mean_level, tide` table with a row per hour."""

import numpy as np
import pandas as pd

from surgemax.common.names import SurgeMeasure, registry

HIGH_WATER_WINDOW = 4  # hours either side; a double high water then counts once


def residual_surge(hourly: pd.DataFrame) -> pd.DataFrame:
    """`time, surge`: each hour's level less its prediction, NaN in gaps."""
    surge = hourly["level"] - hourly["mean_level"] - hourly["tide"]
    return pd.DataFrame({"time": hourly["time"], "surge": surge})


def high_waters(tide: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows of predicted high water, and the first row of the cycle around each."""
    reach = HIGH_WATER_WINDOW
    highs = reach + np.flatnonzero(tide[reach:-reach] >= tide[reach - 1 : -reach - 1])
    for hours in (*range(1, reach + 1), *range(-reach, -1)):
        highs = highs[tide[highs] >= tide[highs + hours]]
    return highs, np.append(0, (highs[:-1] + highs[1:] + 1) // 2)


def skew_surge(hourly: pd.DataFrame) -> pd.DataFrame:
    """`time, surge`: each tidal cycle's highest level less its predicted high water.

    `time` is the predicted high water's, and a cycle reaches half way to its neighbours. It is a
    gap unless the high-water hour and the hours on either side of it were all observed.
    """
    tide, levels = hourly["tide"], hourly["level"].to_numpy()
    highs, starts = high_waters(tide.to_numpy())
    predicted = (tide + hourly["mean_level"]).to_numpy()[highs]
    surge = np.fmax.reduceat(levels, starts) - predicted
    surge[np.isnan(levels[highs - 1] + levels[highs] + levels[highs + 1])] = np.nan
    return pd.DataFrame({"time": hourly["time"].to_numpy()[highs], "surge": surge})


SURGE_MEASURES = registry(SurgeMeasure, residual_surge, skew_surge)
