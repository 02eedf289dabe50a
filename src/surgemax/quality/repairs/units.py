"""Weeks to years in another unit, in which the tide is so many times its usual size."""

import numpy as np
from scipy.ndimage import median_filter

from surgemax.common.lengths import METRES_IN
from surgemax.quality.screening.finding import Finding, runs

FOOT = METRES_IN["ft"]
UNITS = {
    1 / FOOT: "in feet",
    10: "in decimetres",
    12 / FOOT: "in inches",
    100: "in centimetres",
    1000: "in millimetres",
    FOOT: "converted from feet once too often, unless the rest is in feet",
}
DAY, FEWEST_IN_DAY = 24, 6
CLEAR_TIDE = 0.8  # its usual correlation with a day's levels
WINDOW_DAYS, WINDOW_DAYS_IF_FAINT = 15, 181
ODD = 1.8  # times the usual size, or that much smaller
MISMATCH, MISMATCH_IF_FAINT = 0.12, 0.3
MISMATCH_IF_SMALLER = 0.03  # a choked well damps the tide too, though not the weather


def find_other_units(level: np.ndarray, tide: np.ndarray) -> list[Finding]:
    """Stretches whose tide is scaled by just a unit's factor."""
    observed, predicted = (
        part[: len(level) // DAY * DAY].reshape(-1, DAY) for part in (level, tide)
    )
    seen = np.isfinite(observed)
    days = np.flatnonzero((seen.sum(axis=1) >= FEWEST_IN_DAY) & (np.ptp(predicted, axis=1) > 0))
    if len(days) < 2 * WINDOW_DAYS:
        return []
    height, mean = _about_mean(observed[days], seen[days])
    tidal = _about_mean(predicted[days], seen[days])[0]
    pairs = (height, tidal), (tidal, tidal), (height, height)
    product, square, own = (np.einsum("ij,ij->i", *pair) + 1e-12 for pair in pairs)
    gain, clear = product / square, np.median(product / np.sqrt(square * own)) >= CLEAR_TIDE
    window = WINDOW_DAYS if clear else WINDOW_DAYS_IF_FAINT
    smooth = median_filter(gain, min(window, len(gain)), mode="mirror")
    # Not the mean of two gains, should half of the record be in each unit.
    usual = np.quantile(smooth, 0.4, method="lower")
    if usual <= 0:
        return []
    larger, smaller = smooth > ODD * usual, smooth < usual / ODD
    plain = ~larger & ~smaller
    usual, weather = np.median(gain[plain]), np.abs(np.diff(mean, prepend=mean[0]))
    found = []
    for odd in runs(larger) + runs(smaller):
        ratio = np.median(gain[odd]) / usual
        factor, name = min(UNITS.items(), key=lambda unit: abs(ratio / unit[0] - 1))
        if factor > 1:  # where there is no tide its gain is noise, so the whole swing must grow
            scaled = np.sqrt(np.median(own[odd]) / np.median(own[plain])) > factor / ODD
            mismatch = MISMATCH if clear else MISMATCH_IF_FAINT
        else:
            scaled = clear and np.median(weather[odd]) < ODD * factor * np.median(weather[plain])
            mismatch = MISMATCH_IF_SMALLER
        if scaled and odd.stop - odd.start >= window and abs(ratio / factor - 1) <= mismatch:
            rows = slice(DAY * int(days[odd.start]), DAY * int(days[odd.stop - 1] + 1))
            first, last = _ends(level, usual * tide, rows, factor, DAY * window)
            detail = f"the tide is {ratio:.3g} times its usual size, as if the levels were {name}"
            found.append(Finding(first, last, "unit", "removed", detail))
    return found


def _about_mean(days: np.ndarray, seen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    days = np.where(seen, days, 0)
    mean = days.sum(axis=1) / seen.sum(axis=1)
    return (days - mean[:, None]) * seen, mean


def _ends(
    level: np.ndarray, tide: np.ndarray, rough: slice, factor: float, reach: int
) -> tuple[int, int]:
    """The first and last hour that suit the other unit better than the usual one."""
    seen = np.flatnonzero(np.isfinite(level))
    start, stop = np.searchsorted(seen, [rough.start, rough.stop])
    ends = []
    for inside, outside in (
        (seen[start:stop][:reach][::-1], seen[:start][::-1][:reach]),
        (seen[start:stop][-reach:], seen[stop:][:reach]),
    ):
        rows = np.append(inside, outside)  # outwards
        converted, as_read = level[rows] / factor - tide[rows], level[rows] - tide[rows]
        if len(outside):
            converted = np.abs(converted - np.median(converted[: len(inside)]))
            as_read = np.abs(as_read - np.median(as_read[len(inside) :]))
            rows = rows[: np.cumsum(converted * factor**0.5 - as_read / factor**0.5).argmin() + 1]
        ends.append(int(rows[-1]))
    return ends[0], ends[1]
