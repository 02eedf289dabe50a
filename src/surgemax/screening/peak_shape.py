"""The shape of a narrow peak: its core, and how the surge gets into and out of it."""

from typing import NamedTuple

import numpy as np

from surgemax.quality.spikes import MAX_VALUES
from surgemax.screening.finding import around
from surgemax.screening.sea import BRIEF_GAP_HOURS, Sea

CONTEXT_HOURS = 24
CORE = 0.4  # of the height
MAX_PLATEAU_VALUES = 16
MIN_HEIGHT = 0.6  # of an ordinary year's worst storm
RESOLUTION = 0.005  # m


class Peak(NamedTuple):
    """A core of high values. Beside a gap it has one side, else two. Shares are of `height`."""

    first: int
    last: int
    values: int
    height: float  # m, above the two days around
    contrast: float  # against the median change between the values around
    hourly: bool
    walls: np.ndarray  # per side, the share gained in the last step into the core
    flanks: np.ndarray  # per side, the share that the value next to the core has
    beyond: np.ndarray  # per side, the greatest share among the three values next to the core


def measure_peak(sea: Sea, row: int) -> Peak | None:
    """The peak that holds a row, unless it is low, broad or all but alone."""
    rows = sea.observed(around(slice(row, row + 1), CONTEXT_HOURS))
    if len(rows) <= 2 * MAX_VALUES:
        return None
    values = sea.surge[rows] - np.median(sea.surge[rows])
    # spacing[i] leads into value i, and spacing[i + 1] out of it.
    spacing = np.diff(rows, prepend=-np.inf, append=np.inf)
    joined = spacing <= BRIEF_GAP_HOURS
    start, stop = _core(values, joined, int(np.searchsorted(rows, row)))
    start, stop = _core(values, joined, start + int(values[start:stop].argmax()))
    height = values[start:stop].max()
    if stop - start > MAX_PLATEAU_VALUES or height < MIN_HEIGHT * sea.storm:
        return None
    # Each side runs outwards from the core's last value.
    sides = {start: values[start::-1], stop: values[stop - 1 :]}
    shares = [side / height for link, side in sides.items() if joined[link]]
    if not shares:
        return None
    return Peak(
        first=rows[start],
        last=rows[stop - 1],
        values=stop - start,
        height=height,
        contrast=height / max(np.median(np.abs(np.diff(values))), RESOLUTION),
        hourly=all(spacing[link] == 1 for link in sides if joined[link]),
        walls=np.array([side[0] - side[1] for side in shares]),
        flanks=np.array([abs(side[1]) for side in shares]),
        beyond=np.array([np.abs(side[1:4]).max() for side in shares]),
    )


def _core(values: np.ndarray, joined: np.ndarray, peak: int) -> tuple[int, int]:
    high = values > CORE * values[peak]
    start, stop = peak, peak + 1
    while joined[start] and high[start - 1]:
        start -= 1
    while joined[stop] and high[stop]:
        stop += 1
    return start, stop
