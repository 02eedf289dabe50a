"""Peaks that pass every test themselves, but stand among hours that were removed as faults."""

from collections.abc import Sequence

import numpy as np

from surgemax.quality.screening.finding import Finding, clusters
from surgemax.quality.screening.sea import Sea
from surgemax.quality.screening.storms import REACH_HOURS

NEAR_HOURS = 5 * 24
FEWEST_EITHER_SIDE = 3  # removed hours; or on one side:
FEWEST_ON_ONE_SIDE = 60


def find_peaks_among_faults(sea: Sea, findings: Sequence[Finding]) -> list[Finding]:
    """Storm-sized peaks with removals before and after them, or with days of them on one side."""
    removed = np.zeros(len(sea.surge), bool)
    for finding in findings:
        if finding.action == "removed":
            removed[finding.rows] = True
    doubts = []
    for high in clusters(np.flatnonzero(sea.surge >= sea.storm), REACH_HOURS):
        peak = int(high[sea.surge[high].argmax()])
        sides = removed[max(peak - NEAR_HOURS, 0) : peak].sum(), removed[peak:][:NEAR_HOURS].sum()
        if min(sides) >= FEWEST_EITHER_SIDE or max(sides) >= FEWEST_ON_ONE_SIDE:
            detail = f"perhaps a storm, but {sum(sides)} hours around it were removed as faults"
            first, last = max(high[0] - REACH_HOURS, 0), high[-1] + REACH_HOURS
            doubts.append(Finding(first, last, "among_faults", "doubtful", detail))
    return doubts
