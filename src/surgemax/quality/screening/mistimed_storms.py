"""Recover a storm that a wrong tide all but hides, by taking out the error seen on either side."""

import numpy as np

from surgemax.quality.screening.finding import Finding, around, runs
from surgemax.quality.screening.sea import Sea
from surgemax.quality.screening.storms import BACKGROUND_HOURS, MIN_RISE, REACH_HOURS, daily_body

FIT_HOURS = 42
MIN_VALUES = 6  # on either side
MIN_EXPLAINED = 0.8
MIN_GAIN = 0.75  # a gauge that damps the tide damps a storm too
MAX_TROUGH = 0.5  # of the corrected peak; a deeper one shows that the correction is wrong


def recover_storms(sea: Sea, fault: Finding) -> list[tuple[Finding, np.ndarray]]:
    """The storms in a tidal fault, each with the error of the predicted tide in its hours."""
    body = daily_body(sea, fault.rows)
    found: list[tuple[Finding, np.ndarray]] = []
    for high in runs(body >= MIN_RISE * sea.storm):
        peak = fault.first + high.start + int(body[high].argmax())
        top = slice(peak, peak + 1)
        background = sea.median(around(top, BACKGROUND_HOURS))
        near = sea.observed(around(top, REACH_HOURS))
        if body[high].max() - background < MIN_RISE * sea.storm or not len(near):
            continue
        detail = f"a storm, but {fault.detail}; the predicted tide is changed to match"
        storm = Finding(near[0], near[-1], fault.kind, "adjusted", detail)
        if found and storm.meets(found[-1][0]):
            continue
        error = _error_either_side(sea, top, storm.rows)
        if error is not None:
            left = (sea.surge[storm.rows] - error)[near - near[0]]
            if left.max() >= sea.storm and left.min() >= -MAX_TROUGH * left.max():
                found.append((storm, error))
    return found


def _error_either_side(sea: Sea, top: slice, storm: slice) -> np.ndarray | None:
    window = around(top, FIT_HOURS)
    rows = sea.observed(window)
    rows = rows[(rows < storm.start) | (rows >= storm.stop)]
    if min((rows < storm.start).sum(), (rows >= storm.stop).sum()) < MIN_VALUES:
        return None
    waves = np.column_stack([sea.tide[window], np.gradient(sea.tide[window])])
    design = np.column_stack([waves[rows - window.start], np.ones(len(rows))])
    weights = np.linalg.lstsq(design, sea.surge[rows])[0]
    if np.var(design @ weights) < MIN_EXPLAINED * np.var(sea.surge[rows]):
        return None
    if np.var(sea.surge[rows] + sea.tide[rows]) < MIN_GAIN**2 * np.var(sea.tide[rows]):
        return None
    return waves[storm.start - window.start : storm.stop - window.start] @ weights[:2]
