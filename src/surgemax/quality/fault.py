"""What every detector returns, and the measure of noise that they share."""

from typing import NamedTuple

import numpy as np

MAD_TO_SD = 1.4826


class Fault(NamedTuple):
    """A suspect stretch of the hourly table, from row `first` to row `last` inclusive."""

    first: int
    last: int
    size: float
    detail: str


def robust_sd(values: np.ndarray) -> float:
    """The spread about zero of the finite values, which faults and storms hardly move."""
    finite = values[np.isfinite(values)]
    return MAD_TO_SD * float(np.median(np.abs(finite))) if len(finite) else 0.0
