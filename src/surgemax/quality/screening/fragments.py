"""Fragments: lone values and short runs between gaps that stand far off the record around them."""

import numpy as np

from surgemax.quality.screening.finding import Action, Finding, count_of
from surgemax.quality.screening.sea import Sea

MIN_GAP_HOURS = 6
MAX_HOURS = 30 * 24
LONE_VALUES = 3
SHORT_HOURS = 24
NEIGHBOUR_VALUES = 3
# In an ordinary year's worst storms:
MIN_OFFSET = 0.75
SURE_OFFSET, SURE_IF_LEVEL = 2.0, 1.5
MIN_UNEXPLAINED = 1.5
MIN_TROUGH = 0.75


def find_fragments(sea: Sea) -> list[Finding]:
    """Runs that no storm on the far side of either gap accounts for."""
    rows = np.flatnonzero(np.isfinite(sea.surge))
    values = sea.surge[rows]
    starts = np.flatnonzero(np.diff(rows, prepend=-np.inf) > MIN_GAP_HOURS)
    if len(starts) < 2:
        return []
    stops = np.append(starts[1:], len(rows))
    hours = rows[stops - 1] - rows[starts] + 1
    large = np.maximum.reduceat(np.abs(values), starts) >= MIN_OFFSET * sea.storm
    found = []
    for run in np.flatnonzero(large & (hours <= MAX_HOURS)).tolist():
        start, stop = starts[run], stops[run]
        beside = np.array(
            [
                _beside(values[side], np.abs(rows[side] - rows[edge]).min(), sea.storm)
                for side, edge in (
                    (slice(max(start - NEIGHBOUR_VALUES, 0), start), start),
                    (slice(stop, stop + NEIGHBOUR_VALUES), stop - 1),
                )
                if len(values[side])
            ]
        )
        verdict = _verdict(values[start:stop] / sea.storm, beside / sea.storm, hours[run])
        if verdict:
            detail = f"{count_of(stop - start)} between gaps, {verdict[1]}"
            found.append(Finding(rows[start], rows[stop - 1], "fragment", verdict[0], detail))
    return found


def _beside(values: np.ndarray, gap_hours: int, storm: float) -> float:
    """What a high surge across a gap can explain. Across a long one, only a high season."""
    surge = float(np.median(values))
    return surge if gap_hours <= SHORT_HOURS else min(surge, 0.99 * storm)


def _verdict(values: np.ndarray, beside: np.ndarray, hours: int) -> tuple[Action, str] | None:
    """All heights are in an ordinary year's worst storms."""
    middle, lowest, highest = np.median(values), values.min(), values.max()
    if hours <= 2 * SHORT_HOURS and min(highest, -lowest) >= max(MIN_TROUGH, highest / 2):
        return "removed", "far both above and below the tide"
    if min(-highest, beside.min() - highest) >= MIN_OFFSET and middle <= -SURE_OFFSET:
        return "removed", "far below the record on either side"
    offset = min(middle, middle - beside.max())
    if offset >= MIN_OFFSET and lowest >= middle / 2:  # no storm is seen to rise or to fall
        calm = beside.max() < middle / 2
        lone = len(values) <= LONE_VALUES and beside.max() < 1
        level = hours >= SHORT_HOURS / 2 and highest - lowest <= middle / 2
        sure = lone or (calm and (offset >= SURE_OFFSET or (level and middle >= SURE_IF_LEVEL)))
        return "removed" if sure else "doubtful", "far above the record on either side"
    if hours <= SHORT_HOURS and min(highest, highest - beside.max()) >= MIN_UNEXPLAINED:
        return "doubtful", "too few to tell a storm from a fault"
    return None
