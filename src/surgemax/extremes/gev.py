"""The GEV distribution, smooth through shape 0. A positive shape is a heavy tail.

Everything goes through the Gumbel variate y = log(1 + shape * z) / shape, for which
G = exp(-exp(-y)).
"""

import numpy as np
from numpy.typing import ArrayLike


def gumbel_variate(period: ArrayLike) -> np.ndarray:
    """The y that one block in `period` exceeds."""
    return -np.log(-np.log1p(-chance_of(period)))


def chance_of(period: ArrayLike) -> np.ndarray:
    """A block's chance of passing that level. Period 1 is passed once a block on average."""
    periods = np.asarray(period, dtype=float)
    return np.where(periods == 1, -np.expm1(-1), 1 / periods)


def to_gumbel(
    level: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike
) -> np.ndarray:
    """The Gumbel variate of a level: -inf below the support and inf above it."""
    z = np.subtract(level, location) / scale
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(
            np.equal(shape, 0), z, np.log1p(np.maximum(np.multiply(shape, z), -1)) / shape
        )


def from_gumbel(
    y: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike
) -> np.ndarray:
    """The level whose Gumbel variate is `y`."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        z = np.where(np.equal(shape, 0), y, np.expm1(np.multiply(shape, y)) / shape)
    return np.add(location, np.multiply(scale, z))


def cdf(level: ArrayLike, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> np.ndarray:
    """The probability that a block's maximum is at most `level`."""
    with np.errstate(over="ignore"):
        return np.exp(-np.exp(-to_gumbel(level, location, scale, shape)))
