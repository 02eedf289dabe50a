"""What the screening makes of the quality flags: a correction where it can, else a removal."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.ndimage import shift as spline_shift

from surgemax.quality.screening.finding import Finding, around
from surgemax.quality.screening.sea import Sea, running_mean
from surgemax.quality.screening.storms import (
    DAY_HOURS,
    broad_storms,
    daily_body,
    sharp_storms,
    sparing,
)

LONG_HOURS = 240  # a shorter fault is not worth correcting, nor its size well known
MILD_SHIFT = 1.0  # hours
MAX_LEFT = 0.25  # share of the tidal error's variance that a correction may leave
SPLINE_MARGIN_HOURS = 48
MAX_OFFSET_RANGE = 0.5  # of its size; a storm with a steep front and back is not level on top
EDGE_HOURS = 6


class Flag(NamedTuple):
    """A quality flag as a removal, with its `size`."""

    fault: Finding
    size: float


def flags_by_kind(
    flags: pd.DataFrame, times: np.ndarray, seen: np.ndarray
) -> dict[str, list[Flag]]:
    """The flags that still cover a value."""
    firsts = np.searchsorted(times, flags["start"].to_numpy("datetime64[s]"))
    stops = np.searchsorted(times, flags["end"].to_numpy("datetime64[s]"), side="right")
    found: dict[str, list[Flag]] = {kind: [] for kind in ("datum", "clock", "flat", "spike")}
    for first, stop, flag in zip(firsts, stops, flags.to_dict("records"), strict=True):
        if seen[first:stop].any():
            fault = Finding(int(first), int(stop) - 1, flag["kind"], "removed", flag["detail"])
            found[flag["kind"]].append(Flag(fault, flag["size"]))
    return found


def is_long(flag: Flag) -> bool:
    """Whether a flag covers enough of the record to be corrected."""
    return flag.fault.last - flag.fault.first + 1 >= LONG_HOURS


def judge_excursion(sea: Sea, flag: Flag) -> Finding:
    """A brief change of datum is sure if it is level on top, or lowers the record."""
    if flag.size < 0 or not len(sea.observed(flag.fault.rows)):
        return flag.fault
    low, high = np.nanquantile(sea.surge[flag.fault.rows], [0.1, 0.9])
    if high - low <= MAX_OFFSET_RANGE * flag.size:
        return flag.fault
    return flag.fault._replace(action="doubtful")


def judge_clock(sea: Sea, flag: Flag) -> tuple[list[Finding], np.ndarray]:
    """What to do about a clock error, and the false surge that it makes in each of its hours."""
    rows = flag.fault.rows
    wide = around(rows, SPLINE_MARGIN_HOURS)
    error = spline_shift(sea.tide[wide], flag.size, mode="nearest") - sea.tide[wide]
    error = error[rows.start - wide.start : rows.stop - wide.start]
    body = daily_body(sea, rows)
    swing = sea.surge[rows] - body
    for edge in (slice(EDGE_HOURS), slice(-EDGE_HOURS, None)):  # a flag is longer than its fault
        error[edge] *= np.abs(swing - error)[edge] < np.abs(swing)[edge]
    left = swing - error
    clean = np.nansum((left - running_mean(left, DAY_HOURS)) ** 2) <= MAX_LEFT * np.nansum(swing**2)
    storms = broad_storms(sea, rows, body)
    if is_long(flag):
        correct = clean or abs(flag.size) < MILD_SHIFT
    else:
        # Within two days, the storm itself may be what looks like a wrong clock.
        correct = clean and len(body) > 2 * DAY_HOURS and bool(storms or sharp_storms(sea, rows))
    if correct:
        detail = f"{flag.fault.detail}; the predicted tide is moved to match"
        return [flag.fault._replace(action="adjusted", detail=detail)], error
    seen = sea.observed(around(rows, EDGE_HOURS))
    return sparing(sea, flag.fault._replace(first=seen[0], last=seen[-1]), storms), error


def judge_flat(sea: Sea, flag: Flag) -> Finding:
    """A flat line, with the high hours in which the gauge stuck and came free.

    A gauge that sticks at the top of a storm was right once, so that value stays.
    """
    first, last = flag.fault.first, flag.fault.last
    before = sea.surge[max(first - EDGE_HOURS, 0) : first]
    level = sea.surge[first] + sea.tide[first]
    flooded = level > sea.tide[around(flag.fault.rows, DAY_HOURS)].max() + sea.storm / 2
    if flooded and (before >= sea.storm / 2).sum() >= 2:
        return flag.fault._replace(first=first + 1)
    off = sea.storm / 2
    if not abs(sea.median(slice(max(first - DAY_HOURS, 0), first))) > off:
        while first > max(flag.fault.first - EDGE_HOURS, 0) and sea.surge[first - 1] > off:
            first -= 1
        end = min(flag.fault.last + EDGE_HOURS, len(sea.surge) - 1)
        while last < end and sea.surge[last + 1] > off:
            last += 1
    return flag.fault._replace(first=first, last=last)
