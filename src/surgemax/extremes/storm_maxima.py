"""Annual maxima that are each the peak of a storm of their own, in a year that was watched."""

import numpy as np
import pandas as pd

from surgemax.common.messages import Message
from surgemax.extremes.bayesian.evidence import MIN_MAXIMA
from surgemax.extremes.maxima import EVENT_SEPARATION, block_edges

# G^r describes the highest of many storms, and a few weeks may hold none. Below this share of a
# year, leaving the year out gives the smaller error (benchmarks/short_years.py).
SHORT_YEAR = 0.2


def storm_maxima(
    maxima: pd.DataFrame,
    watched: np.ndarray,
    times: np.ndarray,
    values: np.ndarray,
    first_month: int,
    min_end_share: float,
) -> tuple[pd.DataFrame, list[str]]:
    """Correct `annual_maxima`'s table of the series, and say what changed.

    `watched` is the share of each year in which a storm would have been seen.
    """
    kept, notes = _worth_fitting(maxima, watched, min_end_share)
    maxima = maxima[kept].reset_index(drop=True)
    for row in _lesser_of_shared_storms(maxima):
        year, shared = maxima.at[row, "year"], maxima.at[row, "time"]
        peak = _highest_peak(times, values, *np.searchsorted(times, block_edges(year, first_month)))
        if peak is None:
            notes.append(
                Message(
                    f"Left out {year}, which holds only part of another year's storm.",
                    code="year_of_shared_storm",
                )
            )
            maxima = maxima.drop(row)
        else:
            notes.append(
                Message(
                    f"The storm of {shared:%Y-%m-%d} counts only in the year of its peak, so "
                    f"{year} takes its next highest.",
                    code="shared_storm",
                )
            )
            maxima.loc[row, ["maximum", "time"]] = values[peak], times[peak]
    return maxima.reset_index(drop=True), notes


def _lesser_of_shared_storms(maxima: pd.DataFrame) -> list[int]:
    """Where one storm at New Year gives two maxima, the row of the lower."""
    first = np.flatnonzero(np.diff(maxima["time"].to_numpy()) <= EVENT_SEPARATION)
    return (first + (np.diff(maxima["maximum"])[first] <= 0)).tolist()


def _worth_fitting(
    maxima: pd.DataFrame, watched: np.ndarray, min_end_share: float
) -> tuple[np.ndarray, list[str]]:
    """A short year stays only for a great storm: G^r does hold in the upper tail."""
    short = watched < SHORT_YEAR
    # A record of a year or two needs no stub at either end: its weather prior stands in.
    needed = np.clip(len(maxima) - 2, 1, MIN_MAXIMA)
    if (~short).sum() < needed:  # nothing better to fit, and the verdict says so
        short = np.zeros_like(short)
    great = short & (maxima["maximum"] >= maxima["maximum"][~short].median()).to_numpy()
    enough = watched >= min_end_share
    inside = np.maximum.accumulate(enough) & np.maximum.accumulate(enough[::-1])[::-1]
    years = maxima["year"].to_numpy()
    notes: list[str] = []
    if (dropped := short & ~great & inside).any():
        notes.append(
            Message(
                f"Years under {SHORT_YEAR:.0%} complete give no annual maximum to the recommended "
                f"levels: {', '.join(map(str, years[dropped]))}.",
                code="short_years_left_out",
            )
        )
    if great.any():
        notes.append(
            Message(
                f"Years under {SHORT_YEAR:.0%} complete that count because they hold a great "
                f"storm: {', '.join(map(str, years[great]))}.",
                code="short_years_kept",
            )
        )
    return great | (inside & ~short), notes


def _highest_peak(times: np.ndarray, values: np.ndarray, start: int, stop: int) -> int | None:
    """The highest of the rows that has nothing higher within three days, in any year."""
    values = np.nan_to_num(values, nan=-np.inf)
    left = values[start:stop].copy()
    while left[top := int(left.argmax())] > -np.inf:
        moment = times[start + top]
        first = int(np.searchsorted(times, moment - EVENT_SEPARATION))
        last = np.searchsorted(times, moment + EVENT_SEPARATION, "right")
        if first + values[first:last].argmax() == start + top:
            return start + top
        left[top] = -np.inf
    return None
