"""Annual maxima of a series, with the counts that the estimators need."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from surgemax.common.errors import SurgemaxError
from surgemax.extremes.blocks import Blocks, as_blocks

HOUR = np.timedelta64(1, "h")


def block_years(times: np.ndarray, first_month: int = 1) -> np.ndarray:
    """The year in which each UTC time's block starts."""
    return (times.astype("datetime64[M]").astype(np.int64) - (first_month - 1)) // 12 + 1970


def block_edges(years: ArrayLike, first_month: int = 1) -> np.ndarray:
    """When each year's block starts, and when the next one does: shaped (years, 2)."""
    months = 12 * (np.add.outer(np.asarray(years), [0, 1]) - 1970) + first_month - 1
    return months.astype("datetime64[M]").astype("datetime64[s]")


def calendar_months(times: np.ndarray) -> np.ndarray:
    """The month, 1 to 12, of times in order. Far quicker than converting each one."""
    first, last = times[[0, -1]].astype("datetime64[M]")
    months = np.arange(first, last + 2)
    rows = np.diff(np.searchsorted(times, months.astype(times.dtype)))
    return np.repeat((months[:-1].astype(np.int64) % 12 + 1).astype(np.int8), rows)


def row_hours(times: np.ndarray) -> float:
    """The mean spacing of a series with a row for every hour or tidal cycle."""
    return (times[-1] - times[0]) / HOUR / (len(times) - 1) if len(times) > 1 else 1


def annual_maxima(
    times: np.ndarray, values: np.ndarray, first_month: int = 1, step: np.timedelta64 | None = None
) -> pd.DataFrame:
    """`year, maximum, time, observed, size, ecdf` for each year with a value.

    The series has a row for every hour, or every tidal cycle, of its span, with NaN in the gaps.
    With a `step`, which may be in months, it has values at that step, and sizes follow from it.
    """
    seen = np.isfinite(values)
    if not seen.any():
        raise SurgemaxError("The record has no surge values: every hour or tidal cycle is a gap.")
    first, last = block_years(times[[0, -1]], first_month)
    years = np.arange(first, last + 1)
    edges = block_edges(years, first_month)
    hours = row_hours(times)
    rows = []
    for year, bounds, ends in zip(years, edges, np.searchsorted(times, edges), strict=True):
        if not seen[block := slice(*ends)].any():
            continue
        peak = block.start + np.nanargmax(values[block])
        if step is None:
            observed, size = _counts(times[block], seen[block], bounds, hours)
        else:
            observed, size = int(seen[block].sum()), _steps_within(bounds, times[peak], step)
        rows.append((year, values[peak], times[peak], observed, size))
    table = pd.DataFrame(rows, columns=["year", "maximum", "time", "observed", "size"])
    return table.assign(ecdf=_share_at_most(table["maximum"].to_numpy(), values[seen]))


def _share_at_most(levels: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Nearly all values lie below nearly all maxima, so they need not be sorted."""
    cut = np.quantile(levels, 0.1)
    high = np.sort(values[values > cut])
    counts = len(values) - len(high) + np.searchsorted(high, levels, side="right")
    counts[levels < cut] = [np.count_nonzero(values <= level) for level in levels[levels < cut]]
    return counts / len(values)


def _counts(
    times: np.ndarray, seen: np.ndarray, bounds: np.ndarray, step: float
) -> tuple[int, int]:
    if step < 1.5:  # hourly: two stamps in one clock hour, where the offset changes, count once
        hours = times[seen].astype("datetime64[h]").astype(np.int64)
        return 1 + int(np.count_nonzero(np.diff(hours))), int((bounds[1] - bounds[0]) / HOUR)
    # Cycles before the first row or after the last. One within the record may be half a step late.
    beyond = np.array([times[0] - bounds[0], bounds[1] - times[-1]]) / HOUR / step
    return int(seen.sum()), len(times) + int(np.maximum(np.floor(beyond - 0.5), 0).sum())


def _steps_within(bounds: np.ndarray, one_time: np.datetime64, step: np.timedelta64) -> int:
    unit = "datetime64[M]" if np.datetime_data(step.dtype)[0] == "M" else "datetime64[s]"
    since_start, since_end = (one_time.astype(unit) - bounds.astype(unit)) // step
    return int(since_start - since_end)


def trim_slivers(maxima: pd.DataFrame, min_share: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Split off end blocks that hold almost nothing: artefacts of where the record was cut."""
    substantial = maxima["observed"] >= min_share * maxima["size"]
    kept = substantial.cummax() & substantial[::-1].cummax()[::-1]
    return maxima[kept].reset_index(drop=True), maxima[~kept]


def blocks_of(maxima: pd.DataFrame) -> Blocks:
    """A table of maxima as one sample."""
    return as_blocks(maxima["maximum"], *map(maxima.get, ("observed", "size", "ecdf")))[0]


EVENT_SEPARATION = np.timedelta64(72, "h")


def largest_events(times: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    """Row numbers of up to `count` peaks, highest first, each over three days from a higher one."""
    remaining = np.where(np.isfinite(values), values, -np.inf)
    peaks: list[int] = []
    while len(peaks) < count and remaining[peak := int(remaining.argmax())] > -np.inf:
        peaks.append(peak)
        first = np.searchsorted(times, times[peak] - EVENT_SEPARATION)
        remaining[first : np.searchsorted(times, times[peak] + EVENT_SEPARATION, "right")] = -np.inf
    return np.array(peaks, dtype=int)
