"""Split a gauge record into mean level and tide."""

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.tides.astronomy import DEFAULT_LATITUDE
from surgemax.tides.harmonics import Harmonics, fit_harmonics
from surgemax.tides.mean_level import DEFAULT_SPAN, mean_level

MIN_VALUES = 48


def with_gap_rows(series: pd.DataFrame) -> pd.DataFrame:
    """Add a NaN level for every missing hour, at the same minute as the value before it."""
    times = series["time"].to_numpy("datetime64[s]")
    seconds = times.view(np.int64)
    hours = seconds // 3600
    rows_each = np.append(np.maximum(np.diff(hours), 1), 1)
    first_row = np.cumsum(rows_each) - rows_each
    hours_after = np.arange(rows_each.sum()) - np.repeat(first_row, rows_each)
    levels = np.full(len(hours_after), np.nan)
    levels[first_row] = series["level"]
    filled = (np.repeat(seconds, rows_each) + 3600 * hours_after).view("datetime64[s]")
    return pd.DataFrame({"time": filled, "level": levels})


def decompose(
    series: pd.DataFrame, latitude: float | None = None, span: float = DEFAULT_SPAN
) -> tuple[pd.DataFrame, Harmonics]:
    """`time, level, mean_level, tide` for every hour of a `time, level` series, and the harmonics.

    `tide` swings about zero, so the surge is `level - mean_level - tide`.
    """
    _check_fittable(series["level"].dropna())
    hourly = with_gap_rows(series)
    times, levels = hourly["time"].to_numpy(), hourly["level"].to_numpy()
    mean = mean_level(times, levels, span)
    seen = np.isfinite(levels)
    harmonics = fit_harmonics(
        times[seen], (levels - mean)[seen], DEFAULT_LATITUDE if latitude is None else latitude
    )
    return hourly.assign(mean_level=mean, tide=harmonics.predict(times)), harmonics


def _check_fittable(levels: pd.Series) -> None:
    if len(levels) < MIN_VALUES:
        raise SurgemaxError(
            f"Only {len(levels)} hourly values: too few to fit a tide. Supply a longer record.",
            code="too_few_hours",
        )
    if levels.min() == levels.max():
        raise SurgemaxError(
            f"The series is constant (every level is {levels.iloc[0]:g} m), so it has no tide or "
            "surge. Check the file, and `level_column` if it has several columns.",
            code="constant_level",
        )
