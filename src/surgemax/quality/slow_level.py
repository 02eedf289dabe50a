"""The part of the surge that changes too slowly to be a storm: seasons, rivers and El Nino."""

import numpy as np
import pandas as pd

MONTH_DAYS, FEWEST_DAYS = 31, 8


def daily_and_slow(surge: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """An hourly surge's daily means, and for every hour their median over the month around it."""
    daily = daily_means(surge)
    slow = pd.Series(daily).rolling(MONTH_DAYS, center=True, min_periods=FEWEST_DAYS).median()
    return daily, np.repeat(slow.fillna(0).to_numpy(), 24)[: len(surge)]


def daily_means(values: np.ndarray) -> np.ndarray:
    """The mean of each 24 rows; NaN where all are missing."""
    seen, starts = np.isfinite(values), np.arange(0, len(values), 24)
    count = np.add.reduceat(seen, starts)
    return np.add.reduceat(np.where(seen, values, 0), starts) / np.where(count, count, np.nan)
