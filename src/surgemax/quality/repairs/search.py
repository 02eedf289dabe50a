"""Run the detectors of repairs on a record as read."""

import numpy as np

from surgemax.quality.repairs.ceiling import find_ceilings
from surgemax.quality.repairs.lines import find_straight_fills
from surgemax.quality.repairs.predictions import find_tide_fills
from surgemax.quality.repairs.units import find_other_units
from surgemax.quality.screening.finding import Finding, runs

FILLS = ("straight_fill", "tide_fill")
MOST_FILLED = 0.9  # a record with more is not mended, but made of predictions


def find_repairs(
    level: np.ndarray, tide: np.ndarray, spikes: np.ndarray, kept: np.ndarray
) -> list[Finding]:
    """Other units, fills and ceilings, split where the user's `keep` overrules them.

    Each detector sees the earlier ones' removals as gaps.
    """
    level, found = level.copy(), []
    for detect in (find_other_units, find_straight_fills, find_tide_fills):
        findings, seen = detect(level, tide), np.isfinite(level)
        if sum(seen[one.rows].sum() for one in findings) <= MOST_FILLED * seen.sum():
            found += (findings := _split(findings, kept, seen))
            for one in findings:
                if one.action == "removed":
                    level[one.rows] = np.nan
    return found + _split(find_ceilings(level, tide, spikes), kept, np.isfinite(level))


def _split(findings: list[Finding], kept: np.ndarray, seen: np.ndarray) -> list[Finding]:
    return [
        version._replace(first=rows.start, last=rows.stop - 1)
        for one in findings
        for version, mask in ((one, ~kept[one.rows]), (one._replace(action="kept"), kept[one.rows]))
        for rows in runs(mask, one.first)
        if seen[rows].any()
    ]
