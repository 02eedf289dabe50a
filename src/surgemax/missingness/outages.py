"""Outages: the runs of consecutive missing hours."""

import numpy as np


def find_outages(missing: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first index and the length of each run of True, in order."""
    edges = np.flatnonzero(np.diff(np.asarray(missing, dtype=bool), prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]
