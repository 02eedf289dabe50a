"""How coarsely the levels are rounded, which changes with the instrument."""

import numpy as np

FINEST, COARSEST = 0.001, 0.1  # m
REPEATS = 3  # values to a distinct level, in a block that has nearly every step of its range


def rounding(level: np.ndarray, hours: int) -> np.ndarray:
    """For each hour, the step between the distinct levels of its block of so many hours."""
    blocks = np.append(level, np.full(-len(level) % hours, np.nan)).reshape(-1, hours)
    gaps = np.diff(np.sort(blocks))
    distinct = gaps > 1e-9
    least, count = np.min(gaps, axis=1, where=distinct, initial=COARSEST), distinct.sum(axis=1)
    # A few values off the grid would hide it from the least gap.
    mean = np.sum(gaps, axis=1, where=distinct) / np.maximum(count, 1)
    step = np.where(REPEATS * count <= np.isfinite(gaps).sum(axis=1), mean, least)
    return np.repeat(np.clip(step, FINEST, COARSEST), hours)[: len(level)]
