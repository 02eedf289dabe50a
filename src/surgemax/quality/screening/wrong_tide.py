"""A wrong tide: days on which the surge is mostly a copy of the tide, shifted or scaled.

Regressing the surge on the tide and its slope gives the recorded tide as a complex multiple of the
predicted one: its gain. A drifting clock turns the gain; a blocked well shrinks it.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy.ndimage import binary_dilation

from surgemax.quality.screening.finding import Finding, around, runs
from surgemax.quality.screening.sea import Sea
from surgemax.quality.screening.storms import DAY_HOURS, broad_storms, daily_body, sparing

BLOCK_HOURS = 6
MIN_EXPLAINED = {4: 0.8, 8: 0.65}  # share of the surge's variance, by the window's blocks
MIN_EXPLAINED_AT_EDGE, AMPLITUDE_AT_EDGE = 0.5, 0.6
MIN_VALUES = 8
MIN_CYCLES = 1.6  # one hump of a storm looks like one cycle of the tide
MIN_AMPLITUDE = 0.6  # of an ordinary year's worst storm
MIN_AMPLITUDE_TO_USUAL = 3.5  # rivers and huge tides always leave some tide in the surge
MAX_GAIN = 1.3  # a seiche can add to the tide, which these faults do not
MAX_SCALED_GAIN = 4.0  # unless the copy is all but exact, as with the wrong unit
MIN_EXPLAINED_IF_SCALED = 0.95
VANISHED_GAIN = 0.3
WEAK_GAIN = 0.75
FLOOD_HEIGHT = 1.5  # times the height of high water above mean level
MAX_FLOOD_RISE = 0.4  # of its height, from one value to the next


class TideFit(NamedTuple):
    """Per window: the copy's amplitude in metres, the variance it explains, and the gain."""

    amplitude: np.ndarray
    explained: np.ndarray
    gain: np.ndarray
    cycles: np.ndarray  # of the tide, if the values were an hour apart


def find_wrong_tides(sea: Sea) -> list[Finding]:
    """Stretches with a mistimed, weak or absent tide, less the storms in them."""
    sums = _block_sums(sea.surge, sea.tide)
    if not sums[0].any():
        return []
    spacing = BLOCK_HOURS / np.median(sums[0][sums[0] > 0])
    sure, likely, vanished = np.zeros((3, sums.shape[1]), bool)
    for width, min_explained in MIN_EXPLAINED.items():
        count = sums.shape[1] - width + 1
        if count < 1:
            continue
        fit = _fit(reduce(np.add, (sums[:, start : start + count] for start in range(width))))
        if np.isnan(fit.amplitude).all():
            continue
        usual = np.nanmedian(fit.amplitude)
        least = max(MIN_AMPLITUDE * sea.storm, MIN_AMPLITUDE_TO_USUAL * usual)
        possible = fit.gain <= np.where(
            fit.explained >= MIN_EXPLAINED_IF_SCALED, MAX_SCALED_GAIN, MAX_GAIN
        )
        possible &= fit.cycles * spacing >= MIN_CYCLES
        strong = possible & (fit.amplitude >= least) & (fit.explained >= min_explained)
        weak = (
            possible
            & (fit.amplitude >= AMPLITUDE_AT_EDGE * least)
            & (fit.explained >= MIN_EXPLAINED_AT_EDGE)
        )
        for start in range(width):
            sure[start : start + count] |= strong
            likely[start : start + count] |= weak
            vanished[start : start + count] |= weak & (fit.gain < VANISHED_GAIN)
    found = []
    vanished = binary_dilation(vanished)
    for stretch in runs(binary_dilation(likely)):  # a fault's ends explain little
        if not sure[stretch].any():
            continue
        gain = float(_fit(sums[:, stretch][:, sure[stretch]].sum(axis=1, keepdims=True)).gain[0])
        for part, part_gain in ((vanished[stretch], 0.0), (~vanished[stretch], gain)):
            for blocks in runs(part, stretch.start):
                rows = sea.observed(slice(blocks.start * BLOCK_HOURS, blocks.stop * BLOCK_HOURS))
                if len(rows):
                    found += _judge(sea, slice(int(rows[0]), int(rows[-1]) + 1), part_gain)
    return found


def _block_sums(surge: np.ndarray, tide: np.ndarray) -> np.ndarray:
    """Per block, the sums over observed hours that a regression on tide and slope needs."""
    seen = np.isfinite(surge)
    columns = np.zeros((4, -(-len(surge) // BLOCK_HOURS) * BLOCK_HOURS))
    for column, values in zip(columns, (seen, surge, tide, np.gradient(tide)), strict=True):
        np.copyto(column[: len(surge)], values, where=seen)
    one, y, x, z = columns.reshape(4, -1, BLOCK_HOURS)
    pairs = ((one, one), (one, y), (one, x), (one, z), (y, y), (x, x), (z, z))
    return np.array([np.einsum("ij,ij->i", *pair) for pair in (*pairs, (x, y), (z, y), (x, z))])


def _fit(sums: np.ndarray) -> TideFit:
    count, y, x, z, yy, xx, zz, xy, zy, xz = sums
    with np.errstate(divide="ignore", invalid="ignore"):
        count = np.where(count >= MIN_VALUES, count, np.nan)
        yy, xx, zz = yy - y * y / count, xx - x * x / count, zz - z * z / count
        xy, zy, xz = xy - x * y / count, zy - z * y / count, xz - x * z / count
        copy = (zz * xy**2 - 2 * xz * xy * zy + xx * zy**2) / (xx * zz - xz**2)
        gain = np.sqrt(np.abs(xx + 2 * xy + copy) / xx)
        return TideFit(
            np.sqrt(2 * copy / count), copy / yy, gain, count * np.sqrt(zz / xx) / (2 * np.pi)
        )


def _judge(sea: Sea, rows: slice, gain: float) -> list[Finding]:
    if gain < VANISHED_GAIN:
        kind, detail = "no_tide", "the tide has all but vanished from the levels"
    elif WEAK_GAIN <= gain <= MAX_GAIN:
        kind, detail = "clock", "the tide comes early or late, as with a drifting clock"
    else:
        kind, detail = "wrong_tide", f"the tide is {gain:.0%} of its predicted size"
    fault = Finding(rows.start, rows.stop - 1, kind, "removed", detail)
    body = daily_body(sea, rows)
    if kind == "no_tide" and not _is_flood(sea, rows, body):
        return [fault]
    return sparing(sea, fault, broad_storms(sea, rows, body))


def _is_flood(sea: Sea, rows: slice, body: np.ndarray) -> bool:
    """A flood can drown the tide, but it is seen to rise, and stands well above high water."""
    wide = around(rows, DAY_HOURS)
    seen, top = sea.observed(wide), np.fmax.reduce(body)
    rises = np.diff(sea.surge[seen] + sea.tide[seen], prepend=np.nan if seen[0] < rows.start else 0)
    tidal_rise = np.diff(sea.tide[wide]).max()
    return bool(
        top > FLOOD_HEIGHT * sea.tide[wide].max()
        and np.nanmax(rises) < tidal_rise + MAX_FLOOD_RISE * top
    )
