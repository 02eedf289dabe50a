"""Spikes: a few values that leave the curve and return, while the sea around them is quiet.

A hurricane can lift the residual by a metre in an hour, but not out of a calm.
"""

import numpy as np

from surgemax.quality.fault import Fault, robust_sd

MAX_VALUES = 5  # longer excursions are datum shifts
MIN_RATE = 0.25  # m per hour, in and out
MIN_RATE_SDS = 6  # of the record's rates
CONTEXT = 6  # changes on either side
MIN_CONTRAST = 5  # against the context's third fastest change, so that two spikes cannot hide
MIN_CONTRAST_BESIDE_GAP = 12  # a storm that breaks the gauge also jumps and is not seen to return
MAX_SPACING_HOURS = 6


def find_spikes(level: np.ndarray, tide: np.ndarray) -> list[Fault]:
    """Short excursions of the residual. `size` is the largest departure from the neighbours."""
    rows = np.flatnonzero(np.isfinite(level))
    if len(rows) <= 2 * CONTEXT:
        return []
    residual = (level - tide)[rows]
    spacing = np.diff(rows)
    # rate[i] leads into value i and rate[i + 1] out of it; NaN across gaps and at the ends.
    rate = np.where(spacing <= MAX_SPACING_HOURS, np.diff(residual) / spacing, np.nan)
    rate = np.pad(rate, 1, constant_values=np.nan)
    min_rate = max(MIN_RATE, MIN_RATE_SDS * robust_sd(rate))
    edges = np.flatnonzero(~(np.abs(rate) < min_rate)).tolist()
    faults: list[Fault] = []
    resume = 0
    for position, start in enumerate(edges):
        if start < resume:
            continue
        for stop in edges[position + 1 : position + 1 + MAX_VALUES]:
            if stop - start <= MAX_VALUES and _is_spike(residual, rate, start, stop):
                faults.append(_describe(residual, rate, rows, start, stop))
                resume = stop + np.isfinite(rate[stop])  # or the dip between two spikes is a third
                break
    return faults


def _is_spike(residual: np.ndarray, rate: np.ndarray, start: int, stop: int) -> bool:
    jumps = np.abs(rate[[start, stop]])
    seen = np.isfinite(jumps)
    if not seen.any() or np.isnan(rate[start + 1 : stop]).any():
        return False
    if seen.all():
        unreturned = abs(residual[stop] - residual[start - 1])
        if unreturned > np.abs(residual[start:stop] - residual[start - 1]).min() / 2:
            return False
    around = np.append(rate[max(start - CONTEXT, 0) : start], rate[stop + 1 : stop + 1 + CONTEXT])
    around = np.sort(np.abs(around[np.isfinite(around)]))
    if len(around) < CONTEXT:
        return False
    if seen.all():
        return bool(jumps.min() >= MIN_CONTRAST * around[-3])
    return bool(jumps[seen][0] >= MIN_CONTRAST_BESIDE_GAP * around[-2])


def _describe(
    residual: np.ndarray, rate: np.ndarray, rows: np.ndarray, start: int, stop: int
) -> Fault:
    neighbours = np.array([start - 1, stop])[np.isfinite(rate[[start, stop]])]
    departures = residual[start:stop] - residual[neighbours].mean()
    size = float(departures[np.abs(departures).argmax()])
    values = "one value" if stop - start == 1 else f"{stop - start} values"
    detail = f"{values} {abs(size):.2f} m {'above' if size > 0 else 'below'} the hours around"
    return Fault(rows[start], rows[stop - 1], size, detail)
