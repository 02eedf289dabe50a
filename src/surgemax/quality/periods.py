"""Periods of a record, flagged or listed: which times they touch, and turning them into gaps."""

import numpy as np
import pandas as pd


def within(times: np.ndarray, periods: pd.DataFrame) -> np.ndarray:
    """Which of the increasing times lie in a period; `start` and `end` are both included."""
    inside = np.zeros(len(times), dtype=bool)
    firsts = np.searchsorted(times, periods["start"].to_numpy("datetime64[s]"))
    ends = np.searchsorted(times, periods["end"].to_numpy("datetime64[s]"), side="right")
    for first, end in zip(firsts, ends, strict=True):
        inside[first:end] = True
    return inside


def without_periods(series: pd.DataFrame, periods: pd.DataFrame) -> pd.DataFrame:
    """A `time, level` series with the periods' levels made gaps."""
    return series.assign(level=series["level"].mask(within(series["time"].to_numpy(), periods)))


def kinds_touching(times: pd.Series, flags: pd.DataFrame, reach_hours: int = 0) -> list[str]:
    """Per time, the kinds of flag within `reach_hours` of it, joined by commas."""
    reach, moments = np.timedelta64(reach_hours, "h"), times.to_numpy("datetime64[s]")[:, None]
    start, end = (flags[edge].to_numpy("datetime64[s]") for edge in ("start", "end"))
    near, kinds = (start - reach <= moments) & (moments <= end + reach), flags["kind"].to_numpy()
    return [", ".join(sorted(set(kinds[row]))) for row in near]
