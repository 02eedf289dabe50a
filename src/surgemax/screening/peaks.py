"""Narrow peaks. A spike has walls; the sharpest cyclone has flanks."""

from typing import NamedTuple

import numpy as np

from surgemax.quality.spikes import MAX_VALUES
from surgemax.screening.finding import Finding, around, count_of
from surgemax.screening.sea import BRIEF_GAP_HOURS, Sea, rough_weather

CONTEXT_HOURS = 24
MAX_PLATEAU_VALUES = 16
KIN_HOURS = 30 * 24
MIN_KIN = 3
RESOLUTION = 0.005  # m
MIN_JUMP_TO_WEATHER = 2
MIN_HEIGHT, MIN_DOUBTFUL_HEIGHT = 0.6, 1.5  # of an ordinary year's worst storm
MIN_CONTRAST, SHEER_CONTRAST = 8, 30
# The rest are shares of the peak's height above the two days around it.
CORE = 0.4
SURE_WALLS = (0.75, 0.82, 0.7)  # the lesser of the jumps in and out: 1, 2 and more values
SURE_LONE_WALL = 0.8
DOUBTFUL_WALL = 0.6
SHEER_WALL = 0.9
CALM_BEYOND = 0.1
NO_FLANK = 0.06


def find_narrow_peaks(sea: Sea) -> list[Finding]:
    """Peaks of a few values that are surely, or perhaps, not water."""
    rows = np.flatnonzero(np.isfinite(sea.surge))
    values = sea.surge[rows]
    changes = np.abs(np.diff(values))
    least = max(
        DOUBTFUL_WALL * MIN_HEIGHT * sea.storm, MIN_JUMP_TO_WEATHER * rough_weather(changes)
    )
    jumps = np.flatnonzero(changes >= least)
    tops = np.unique(jumps + (values[jumps + 1] > values[jumps]))
    found: list[Finding] = []
    for row in rows[tops[values[tops] >= MIN_HEIGHT * sea.storm]].tolist():
        if (finding := _judge(sea, row)) and (not found or finding.first > found[-1].last):
            found.append(finding)
    return [_by_its_kin(sea, finding, found) for finding in found]


def _by_its_kin(sea: Sea, finding: Finding, found: list[Finding]) -> Finding:
    """Doubt ends where the gauge made several sure spikes nearly as high in the same weeks."""
    if finding.action == "doubtful":
        high = 0.7 * np.nanmax(sea.surge[finding.rows])
        near = (one for one in found if abs(one.first - finding.first) <= KIN_HOURS)
        if (
            sum(one.action == "removed" and (sea.surge[one.rows] > high).any() for one in near)
            >= MIN_KIN
        ):
            return finding._replace(action="removed", detail="one of many spikes in these weeks")
    return finding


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


def _measure(sea: Sea, row: int) -> Peak | None:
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


def _is_sure(peak: Peak) -> bool:
    wall, brief = peak.walls.min(), peak.values <= MAX_VALUES
    if not peak.hourly:  # three-hourly values can miss a storm's flanks, but not so wholly
        return len(peak.walls) == 2 and wall >= SHEER_WALL and peak.flanks.max() <= NO_FLANK / 2
    if len(peak.walls) == 1:
        return brief and wall >= SURE_LONE_WALL
    # No storm meets a dead calm at its full height.
    sheer = ((peak.walls >= SHEER_WALL) & (peak.beyond <= CALM_BEYOND)).any()
    return bool(
        wall >= SURE_WALLS[min(peak.values, len(SURE_WALLS)) - 1]
        or (brief and peak.contrast >= SHEER_CONTRAST and (sheer or peak.flanks.max() <= NO_FLANK))
    )


def _is_doubtful(peak: Peak) -> bool:
    if not peak.hourly:
        return bool(peak.walls.min() >= SURE_LONE_WALL)
    sheer = (peak.walls >= SHEER_WALL) & (peak.flanks <= CALM_BEYOND)
    return bool(peak.walls.min() >= DOUBTFUL_WALL or sheer.any())


def _judge(sea: Sea, row: int) -> Finding | None:
    peak = _measure(sea, row)
    if peak is None or peak.contrast < MIN_CONTRAST:
        return None
    detail = f"{count_of(peak.values)} {peak.height:.2f} m above the hours around"
    if _is_sure(peak):
        return Finding(peak.first, peak.last, "spike", "removed", detail)
    if _is_doubtful(peak) and peak.height >= MIN_DOUBTFUL_HEIGHT * sea.storm:
        detail += ": a spike, or a very sharp storm"
        return Finding(peak.first, peak.last, "spike", "doubtful", detail)
    return None
