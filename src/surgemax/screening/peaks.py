"""Narrow peaks. A spike has walls; the sharpest cyclone has flanks."""

import numpy as np

from surgemax.quality.spikes import MAX_VALUES
from surgemax.screening.finding import Action, Finding, around
from surgemax.screening.sea import BRIEF_GAP_HOURS, Sea

CONTEXT_HOURS = 24
MAX_PLATEAU_VALUES = 16
KIN_HOURS = 30 * 24
MIN_KIN = 3
MIN_HEIGHT = 0.6  # of an ordinary year's worst storm
MIN_CONTRAST = 8  # against the median change between the values around
# The rest are shares of the peak's height above the two days around it.
CORE = 0.4
SURE_WALLS = (0.75, 0.82, 0.7)  # the lesser of the jumps in and out: 1, 2 and more values
SURE_LONE_WALL = 0.8
DOUBTFUL_WALL = 0.6
SHEER_WALL = 0.9
SHEER_CONTRAST = 30
CALM_BEYOND = 0.1
NO_FLANK = 0.06


def find_narrow_peaks(sea: Sea) -> list[Finding]:
    """Peaks of a few values that are surely, or perhaps, not water."""
    rows = np.flatnonzero(np.isfinite(sea.surge))
    values = sea.surge[rows]
    jumps = np.flatnonzero(np.abs(np.diff(values)) >= DOUBTFUL_WALL * MIN_HEIGHT * sea.storm)
    tops = np.unique(jumps + (values[jumps + 1] > values[jumps]))
    found: list[Finding] = []
    for row in rows[tops[values[tops] >= MIN_HEIGHT * sea.storm]].tolist():
        if (not found or row > found[-1].last) and (finding := _judge(sea, row)):
            found.append(finding)
    return [_by_its_kin(sea, finding, found) for finding in found]


def _by_its_kin(sea: Sea, finding: Finding, found: list[Finding]) -> Finding:
    """Doubt ends where the gauge made several sure spikes nearly as high in the same weeks."""
    if finding.action == "doubtful":
        high = 0.7 * np.nanmax(sea.surge[finding.rows])
        near = (one for one in found if abs(one.first - finding.first) <= KIN_HOURS)
        if sum(one.action == "removed" and (sea.surge[one.rows] > high).any() for one in near) >= MIN_KIN:
            return finding._replace(action="removed", detail="one of many spikes in these weeks")
    return finding


def _judge(sea: Sea, row: int) -> Finding | None:
    rows = sea.observed(around(slice(row, row + 1), CONTEXT_HOURS))
    if len(rows) <= 2 * MAX_VALUES:
        return None
    values = sea.surge[rows] - np.median(sea.surge[rows])
    peak = int(np.searchsorted(rows, row))
    # spacing[i] leads into value i, and spacing[i + 1] out of it.
    spacing = np.diff(rows, prepend=-np.inf, append=np.inf)
    joined, high = spacing <= BRIEF_GAP_HOURS, values > CORE * values[peak]
    start, stop = peak, peak + 1
    while joined[start] and high[start - 1]:
        start -= 1
    while joined[stop] and high[stop]:
        stop += 1
    height = values[start:stop].max()
    rough = np.median(np.abs(np.diff(values)))
    if stop - start > MAX_PLATEAU_VALUES or height < max(MIN_HEIGHT * sea.storm, MIN_CONTRAST * rough):
        return None
    sides = [side for side in ((start, start, start - 1), (stop, stop - 1, stop)) if joined[side[0]]]
    if not sides:
        return None
    link, inner, outer = np.array(sides).T
    walls, flanks = (values[inner] - values[outer]) / height, np.abs(values[outer]) / height
    hourly = spacing[link].max() == 1
    action = _verdict(walls, flanks, stop - start, hourly)
    for side, wall in zip(link, walls, strict=True):
        beyond = values[:start][-3:] if side == start else values[stop:][:3]
        calm = np.abs(beyond).max() <= CALM_BEYOND * height and height >= SHEER_CONTRAST * rough
        if hourly and calm and wall >= SHEER_WALL and stop - start <= MAX_VALUES:
            action = "removed"  # no storm meets a dead calm at its full height
    if action is None or (action == "doubtful" and height < sea.storm):
        return None
    count = "one value" if stop - start == 1 else f"{stop - start} values"
    detail = f"{count} {height:.2f} m above the hours around"
    if action == "doubtful":
        detail += ": a spike, or a very sharp storm"
    return Finding(rows[start], rows[stop - 1], "spike", action, detail)


def _verdict(walls: np.ndarray, flanks: np.ndarray, count: int, hourly: bool) -> Action | None:
    """Beside a gap there is one wall and one flank. Three-hourly values can miss a storm's."""
    if not hourly:
        if flanks.max() <= NO_FLANK / 2 and walls.min() >= SHEER_WALL and len(walls) == 2:
            return "removed"
        return "doubtful" if walls.min() >= SURE_LONE_WALL else None
    if len(walls) == 1:
        sure = walls[0] >= SURE_LONE_WALL and count <= MAX_VALUES
    else:
        sure = flanks.max() <= NO_FLANK or walls.min() >= SURE_WALLS[min(count, 3) - 1]
    if sure:
        return "removed"
    return "doubtful" if walls.min() >= DOUBTFUL_WALL or walls.max() >= SHEER_WALL else None
