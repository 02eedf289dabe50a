"""Plateaus: hours to months on a raised datum, too low or brief for the datum flag."""

from typing import NamedTuple

import numpy as np

from surgemax.quality.screening.finding import Finding
from surgemax.quality.screening.flagged import Flag
from surgemax.quality.screening.sea import BRIEF_GAP_HOURS, Sea

SIDE_VALUES = 6
MIN_STEP = 0.75  # of an ordinary year's worst storm
MAX_RIPPLE = 0.4  # range of the values on either side, as a share of the step; a bore keeps rising
MAX_MISMATCH = 0.35  # between the steps up and down, and between them and the height between
MAX_HOURS = 90 * 24


class Edge(NamedTuple):
    """A step of `size` metres into a value, or across a gap, where it proves less."""

    at: int
    size: float
    seen: bool


def find_plateaus(sea: Sea) -> list[Flag]:
    """Stretches between an abrupt step up and an equal step down. A gap may hide one of the two."""
    rows = np.flatnonzero(np.isfinite(sea.surge))
    values = sea.surge[rows]
    edges = _edges(values, rows, MIN_STEP * sea.storm)
    found: list[Flag] = []
    for position, up in enumerate(edges):
        if up.size < 0 or (found and rows[up.at] <= found[-1].fault.last):
            continue
        for down in edges[position + 1 :]:
            if rows[down.at - 1] - rows[up.at] > MAX_HOURS:
                break
            if abs(up.size + down.size) <= MAX_MISMATCH * up.size and (up.seen or down.seen):
                size = float(np.mean([abs(edge.size) for edge in (up, down) if edge.seen]))
                if np.quantile(values[up.at : down.at], 0.25) >= size / 2:
                    detail = f"levels {size:.2f} m above the usual datum, between steps"
                    first, last = rows[up.at], rows[down.at - 1]
                    found.append(Flag(Finding(first, last, "datum", "removed", detail), size))
                break
    return found


def _edges(values: np.ndarray, rows: np.ndarray, least: float) -> list[Edge]:
    edges = []
    for index in (1 + np.flatnonzero(np.abs(np.diff(values)) >= least)).tolist():
        before, after = values[:index][-SIDE_VALUES:], values[index:][:SIDE_VALUES]
        size = float(after[:3].mean() - before[-3:].mean())
        level = max(np.ptp(before), np.ptp(after)) <= MAX_RIPPLE * abs(size)
        if level and len(before) == len(after) == SIDE_VALUES:
            edges.append(Edge(index, size, rows[index] - rows[index - 1] <= BRIEF_GAP_HOURS))
    return edges
