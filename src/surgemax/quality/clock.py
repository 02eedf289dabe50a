"""Clock errors: stretches where the levels fit the tide far better once it is shifted in time.

A small error leaves a residual that follows the tide's slope. Trying whole shifts, instead of
regressing on that slope, also finds a wrong time zone.
"""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import uniform_filter1d

from surgemax.missingness.outages import find_outages
from surgemax.quality.fault import Fault, robust_sd


class Scale(NamedTuple):
    """A window, and what a shift must achieve in it. A longer window can accept weaker signs."""

    blocks: int
    max_left: float  # share of the residual's sum of squares left after shifting
    min_removed: float  # mean square removed, in variances of the record's residual


BLOCK_HOURS = 6
SCALES = (Scale(4, 0.1, 25.0), Scale(8, 0.3, 4.0), Scale(60, 0.5, 1.0))
SHIFTS = np.array([sign * hours for hours in (0.5, *range(1, 13)) for sign in (1, -1)])
MIN_OBSERVED_SHARE = 0.25  # admits a three-hourly record
MIN_VALUES = 16
WEATHER_HOURS = 25  # a running mean this long holds the weather and almost no tide
MIN_NOISE = 0.01  # m
MARGIN_HOURS = 3  # where the tide is level an error does not show, so its edge is uncertain
JOIN_HOURS = 72  # a storm can hide an error for this long


def find_clock_errors(level: np.ndarray, tide: np.ndarray) -> list[Fault]:
    """Mistimed stretches. `size` is the hours by which the time stamps are ahead of true time."""
    seen = np.isfinite(level)
    if seen.sum() < MIN_VALUES:
        return []
    residual = _without_weather(level - tide)
    shifted = _ShiftedTide(tide)
    residual_or_zero = np.where(seen, residual, 0.0)
    cost = _block_sums(residual_or_zero**2)
    shifted_costs = np.array(
        [_block_sums((residual_or_zero - shifted.error(shift)) ** 2 * seen) for shift in SHIFTS]
    )
    noise = max(MIN_NOISE, robust_sd(residual))
    counts = _block_sums(seen)
    suspect = np.zeros(len(cost), dtype=bool)
    for scale in SCALES:
        suspect |= _suspect_blocks(cost, shifted_costs, counts, noise, scale)
    found = []
    for start, length in zip(*find_outages(suspect), strict=True):
        shift = float(SHIFTS[shifted_costs[:, start : start + length].sum(axis=1).argmin()])
        rows = slice(start * BLOCK_HOURS, (start + length) * BLOCK_HOURS)
        error = shifted.error(shift, rows)
        gain = error * (2 * residual_or_zero[rows] - error) * seen[rows]
        first, last = _best_stretch(gain)
        found.append((rows.start + first, rows.start + last, shift))
    observed = np.flatnonzero(seen)
    return [_describe(observed, *stretch) for stretch in _joined(found)]


class _ShiftedTide:
    """The tide on a half-hour grid that overhangs the record, so that a shift is a slice."""

    def __init__(self, tide: np.ndarray) -> None:
        self._tide = tide
        self._overhang = int(SHIFTS.max()) + 1
        hours = np.arange(len(tide))
        halves = CubicSpline(hours, tide)(hours + 0.5)
        self._grids = [np.pad(grid, self._overhang, "edge") for grid in (tide, halves)]

    def error(self, shift: float, rows: slice = slice(None)) -> np.ndarray:
        """The residual left by a clock that is `shift` hours ahead."""
        whole, half = divmod(round(-2 * shift), 2)
        start = self._overhang + whole
        return self._grids[half][start : start + len(self._tide)][rows] - self._tide[rows]


def _without_weather(residual: np.ndarray) -> np.ndarray:
    seen = np.isfinite(residual)
    total = uniform_filter1d(np.where(seen, residual, 0.0), WEATHER_HOURS, mode="constant")
    share = uniform_filter1d(seen.astype(float), WEATHER_HOURS, mode="constant")
    return residual - total / np.where(seen, share, 1.0)


def _block_sums(values: np.ndarray) -> np.ndarray:
    return np.add.reduceat(values, np.arange(0, len(values), BLOCK_HOURS), dtype=float)


def _suspect_blocks(
    cost: np.ndarray, shifted_costs: np.ndarray, counts: np.ndarray, noise: float, scale: Scale
) -> np.ndarray:
    """The blocks in or near a window where some shift passes the scale's thresholds."""

    def window_sums(values: np.ndarray) -> np.ndarray:
        return scale.blocks * uniform_filter1d(values, scale.blocks, mode="constant")

    before, after = window_sums(cost), window_sums(shifted_costs).min(axis=0)
    values = np.round(window_sums(counts))
    passes = (
        (values >= max(MIN_VALUES, MIN_OBSERVED_SHARE * scale.blocks * BLOCK_HOURS))
        & (after <= scale.max_left * before)
        & (before - after >= scale.min_removed * noise**2 * values)
    )
    reach = 2 * scale.blocks + 1
    return reach * uniform_filter1d(passes.astype(float), reach, mode="constant") > 0.5


def _best_stretch(gain: np.ndarray) -> tuple[int, int]:
    """The first and last index of the stretch with the largest sum."""
    total = np.append(0.0, np.cumsum(gain))
    stop = max(int((total - np.minimum.accumulate(total)).argmax()), 1)
    return stop - 1 - int(total[:stop][::-1].argmin()), stop - 1


def _joined(found: list[tuple[int, int, float]]) -> list[tuple[int, int, float]]:
    joined: list[tuple[int, int, float]] = []
    for first, last, shift in found:
        if joined and joined[-1][2] == shift and first - joined[-1][1] <= JOIN_HOURS:
            first = joined.pop()[0]
        joined.append((first, last, shift))
    return joined


def _describe(observed: np.ndarray, first: int, last: int, shift: float) -> Fault:
    start, stop = np.searchsorted(observed, [first - MARGIN_HOURS, last + MARGIN_HOURS + 1])
    detail = f"time stamps about {abs(shift):g} h {'ahead of' if shift > 0 else 'behind'} the tide"
    return Fault(observed[start], observed[stop - 1], shift, detail)
