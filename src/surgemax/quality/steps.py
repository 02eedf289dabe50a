"""Steps: places where a series jumps from one value to the next and then stays there a while."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.quality.fault import robust_sd
from surgemax.quality.missingness.outages import find_outages


class Scale(NamedTuple):
    """Medians of `values` either side must differ by `min_shift` metres and by `min_sds`."""

    values: int  # odd
    min_shift: float
    min_sds: float  # of that difference over the whole record


class Step(NamedTuple):
    """A jump of `size` metres into the value at `index_after`."""

    index_after: int
    size: float


YEAR_VALUES = HOURS_A_YEAR + 1  # odd, for a running median
SCALES = (Scale(11, 1.0, 10), Scale(241, 0.4, 5), Scale(1441, 0.25, 5), Scale(YEAR_VALUES, 0.15, 5))
SEARCH_VALUES = 120  # weather blurs where the medians cross by up to a few days
EDGE_VALUES = 3
MIN_ABRUPT_SHARE = 0.6  # floods, seasons and storms take more than one value to get this far


def find_steps(series: np.ndarray, after_gap: np.ndarray) -> list[Step]:
    """The abrupt shifts of a series, in order. `after_gap` marks where gaps were closed up."""
    shifts: dict[int, list[float]] = {}
    for scale in SCALES:
        if len(series) > 4 * scale.values:
            # Weather hides a jump across a gap. Only whole years' medians can do without one.
            needs_no_jump = after_gap & (scale.values == YEAR_VALUES)
            for index, shift in _steps_at_scale(series, scale, needs_no_jump):
                shifts.setdefault(index, []).append(shift)
    steps: list[Step] = []
    for index in sorted(shifts):
        step = Step(index, float(np.median([_jump(series, index), *shifts[index]])))
        if steps and _same_step(steps[-1], step, series):
            step = max(steps.pop(), step, key=lambda one: abs(_jump(series, one.index_after)))
        steps.append(step)
    return steps


def _jump(series: np.ndarray, index: int) -> float:
    return float(series[index] - series[index - 1])


def _same_step(one: Step, other: Step, series: np.ndarray) -> bool:
    """Whether two scales placed one step at different values, which would count it twice."""
    if one.size * other.size < 0 or other.index_after - one.index_after > 2 * SEARCH_VALUES:
        return False
    before = series[: one.index_after][-SEARCH_VALUES:]
    after = series[other.index_after :][:SEARCH_VALUES]
    shift, larger = abs(np.median(after) - np.median(before)), max(abs(one.size), abs(other.size))
    return bool(abs(shift - larger) < abs(shift - abs(one.size + other.size)))


def _steps_at_scale(series: np.ndarray, scale: Scale, needs_no_jump: np.ndarray) -> list[Step]:
    width, half = scale.values, scale.values // 2
    # Mirrored ends let a step be seen closer than a window to either end of the record.
    medians = median_filter(np.pad(series, width, "symmetric"), width)
    before, after = medians[half:][: len(series)], medians[width + half :][: len(series)]
    shift = after - before
    threshold = max(scale.min_shift, scale.min_sds * robust_sd(shift))
    steps = []
    for sign in (1, -1):
        for start, length in zip(*find_outages(sign * shift > threshold), strict=True):
            peak = start + int((sign * shift[start : start + length]).argmax())
            rows = slice(max(peak - width, 0), peak + width)
            progress = (series[rows] - before[peak]) / shift[peak]
            index = _abrupt_crossing(progress, needs_no_jump[rows])
            if index is None:
                continue
            row = rows.start + index
            # Part of a year, as at either end of the record, strays further than a whole one.
            share = min(row, len(series) - row, width) / width if width == YEAR_VALUES else 1
            if sign * shift[row] * share**0.5 > threshold:
                steps.append(Step(row, float(shift[row])))
    return sorted(set(steps))


def _abrupt_crossing(progress: np.ndarray, needs_no_jump: np.ndarray) -> int | None:
    """Where a series that goes from about 0 to about 1 does so at once, if it does."""
    crossing = int(np.cumsum(np.clip(progress, 0, 1) - 0.5).argmin()) + 1
    low = max(crossing - SEARCH_VALUES, EDGE_VALUES)
    candidates = np.arange(low, min(crossing + SEARCH_VALUES, len(progress) - EDGE_VALUES + 1))
    if not len(candidates):
        return None
    offsets = np.arange(EDGE_VALUES)[:, None]
    after, before = progress[candidates + offsets], progress[candidates - 1 - offsets]
    held = np.median(after, axis=0) - np.median(before, axis=0)
    jump = np.minimum(after[0] - before[0], held)
    jump = np.where(needs_no_jump[candidates], np.maximum(jump, MIN_ABRUPT_SHARE), jump)
    return int(candidates[jump.argmax()]) if jump.max() >= MIN_ABRUPT_SHARE else None
