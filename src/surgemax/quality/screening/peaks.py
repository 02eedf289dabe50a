"""Narrow peaks. A spike jumps up and down in single steps, where a cyclone takes several hours."""

from typing import NamedTuple

import numpy as np

from surgemax.quality.screening.finding import Finding, around, count_of
from surgemax.quality.screening.flagged import Flag
from surgemax.quality.screening.sea import BRIEF_GAP_HOURS, Sea, rough_weather
from surgemax.quality.spikes import MAX_VALUES

CONTEXT_HOURS = 24
CORE = 0.4  # of the height
MAX_PLATEAU_VALUES = 16
MIN_HEIGHT = 0.6  # of an ordinary year's worst storm
RESOLUTION = 0.005  # m


class Peak(NamedTuple):
    """A run of high values, the core. Beside a gap it has one side. Shares are of `height`."""

    first: int
    last: int
    values: int
    height: float  # m, above the two days around
    contrast: float  # against the median change between the values around
    hourly: bool
    walls: np.ndarray  # the released name of `jumps`
    flanks: np.ndarray  # per side, the share that the value next to the core has
    beyond: np.ndarray  # per side, the greatest share among the three values next to the core

    @property
    def jumps(self) -> np.ndarray:
        """Per side, the share gained in the last step into the core."""
        return self.walls


def measure_peak(sea: Sea, row: int) -> Peak | None:
    """The peak that holds a row, unless it is low, broad or all but alone."""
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


MIN_JUMP_TO_WEATHER = 2
MIN_CONTRAST, HIGH_CONTRAST = 8, 30
MIN_DOUBTFUL_HEIGHT, BEYOND_CYCLONES = 1.5, 7  # in an ordinary year's worst storms
MIN_OTHER_SPIKES = 3
SPIKES_NEAR_HOURS, SPIKES_CLOSE_HOURS = 30 * 24, 3 * 24
# Shares of the peak's height:
SURE_JUMPS = (0.75, 0.82, 0.7)  # the lesser of the jumps in and out: 1, 2 and more values
SURE_JUMP_BESIDE_GAP = 0.8
DOUBTFUL_JUMP = 0.6
ABRUPT_JUMP = 0.9
CALM_BEYOND = 0.1
NO_FLANK = 0.06
MIN_OTHER_SPIKE_HEIGHT = 0.7


def find_narrow_peaks(sea: Sea, dips: list[Flag]) -> list[Finding]:
    """Peaks of a few values that are surely, or perhaps, not water. `dips` are downward spikes."""
    peaks = _candidates(sea)
    is_sure = [_is_sure(peak, sea.storm) for peak in peaks]
    spikes = np.array([(peak.first, peak.height) for peak in peaks]).reshape(-1, 2)[is_sure]
    spikes = np.vstack([spikes, *((dip.fault.first, -dip.size) for dip in dips)])
    found = []
    for peak, sure in zip(peaks, is_sure, strict=True):
        detail = f"{count_of(peak.values)} {peak.height:.2f} m above the hours around"
        spike = Finding(peak.first, peak.last, "spike", "removed", detail)
        if sure:
            found.append(spike)
        elif _is_among_spikes(peak, spikes):
            found.append(spike._replace(detail=f"{detail}, among spikes as high"))
        elif _is_doubtful(peak) and peak.height >= MIN_DOUBTFUL_HEIGHT * sea.storm:
            found.append(
                spike._replace(
                    action="doubtful", detail=f"{detail}: a spike, or a very sharp storm"
                )
            )
    return found


def _candidates(sea: Sea) -> list[Peak]:
    """The peaks beside a jump that the record's weather does not make."""
    rows = np.flatnonzero(np.isfinite(sea.surge))
    values = sea.surge[rows]
    changes = np.abs(np.diff(values))
    least = max(
        DOUBTFUL_JUMP * MIN_HEIGHT * sea.storm, MIN_JUMP_TO_WEATHER * rough_weather(changes)
    )
    jumps = np.flatnonzero(changes >= least)
    tops = np.unique(jumps + (values[jumps + 1] > values[jumps]))
    peaks: list[Peak] = []
    for row in rows[tops[values[tops] >= MIN_HEIGHT * sea.storm]].tolist():
        peak = measure_peak(sea, row)
        if peak is None or (peaks and peak.first <= peaks[-1].last):
            continue
        if peak.contrast >= (MIN_CONTRAST if peak.hourly else MIN_CONTRAST / 2):
            peaks.append(peak)
    return peaks


def _is_among_spikes(peak: Peak, spikes: np.ndarray) -> bool:
    """Whether the gauge made several sure spikes nearly as high at about that time."""
    if not _is_doubtful(peak) and (peak.values > MAX_VALUES or peak.contrast < HIGH_CONTRAST):
        return False
    rows, heights = spikes.T
    near = np.abs(rows - peak.first) <= (
        SPIKES_NEAR_HOURS if _is_doubtful(peak) else SPIKES_CLOSE_HOURS
    )
    return bool(
        (near & (heights >= MIN_OTHER_SPIKE_HEIGHT * peak.height)).sum() >= MIN_OTHER_SPIKES
    )


def _is_sure(peak: Peak, storm: float) -> bool:
    jump, brief = peak.jumps.min(), peak.values <= MAX_VALUES
    if not peak.hourly:  # three-hourly values can miss a storm's rise and fall
        return bool(jump >= ABRUPT_JUMP and peak.height >= BEYOND_CYCLONES * storm)
    if len(peak.jumps) == 1:
        return brief and jump >= SURE_JUMP_BESIDE_GAP
    # No storm goes from a calm sea to its full height in one hour.
    abrupt = ((peak.jumps >= ABRUPT_JUMP) & (peak.beyond <= CALM_BEYOND)).any()
    return bool(
        jump >= SURE_JUMPS[min(peak.values, len(SURE_JUMPS)) - 1]
        or (brief and peak.contrast >= HIGH_CONTRAST and (abrupt or peak.flanks.max() <= NO_FLANK))
    )


def _is_doubtful(peak: Peak) -> bool:
    if not peak.hourly:
        return bool(peak.jumps.min() >= SURE_JUMPS[0])
    abrupt = (peak.jumps >= ABRUPT_JUMP) & (peak.flanks <= CALM_BEYOND)
    return bool(peak.jumps.min() >= DOUBTFUL_JUMP or abrupt.any())
