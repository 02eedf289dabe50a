"""Outages: the runs of consecutive missing hours."""

import numpy as np

BRIEF_HOURS = 5


def find_outages(missing: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first index and the length of each run of True, in order."""
    edges = np.flatnonzero(np.diff(np.asarray(missing, dtype=bool), prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]


def mostly_brief(missing: np.ndarray) -> bool:
    """Whether most missing hours lie in gaps too short to hide a storm, as in 3-hourly records."""
    _, lengths = find_outages(missing)
    return bool(2 * lengths[lengths <= BRIEF_HOURS].sum() > lengths.sum())
