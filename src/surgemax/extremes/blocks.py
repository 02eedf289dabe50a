"""Samples of block maxima with what is known of their gaps, checked once on the way in."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from surgemax.common.errors import SurgemaxError


@dataclass(frozen=True)
class Blocks:
    """Arrays shaped (samples, blocks). A NaN maximum marks an empty block."""

    maxima: np.ndarray
    observed: np.ndarray | None = None
    size: np.ndarray | None = None
    ecdf: np.ndarray | None = None

    def counts(self) -> tuple[np.ndarray, np.ndarray]:
        """`observed` and `size`, which every estimator but `obs` needs."""
        if self.observed is None or self.size is None:
            raise SurgemaxError(
                "This estimator needs `observed` and `size`: how many values each block has, "
                "and how many it should have."
            )
        return self.observed, self.size

    def take(self, index: np.ndarray | slice | tuple) -> "Blocks":
        """The same NumPy index applied to every array."""
        optional = (self.observed, self.size, self.ecdf)
        return Blocks(self.maxima[index], *(a if a is None else a[index] for a in optional))


def as_blocks(
    maxima: ArrayLike,
    observed: ArrayLike | None = None,
    size: ArrayLike | None = None,
    ecdf: ArrayLike | None = None,
) -> tuple[Blocks, tuple[int, ...]]:
    """Check and broadcast users' arrays. Also returns the shape of the leading, sample axes."""
    given = {"maxima": maxima, "observed": observed, "size": size, "ecdf": ecdf}
    arrays = {name: _numbers(name, value) for name, value in given.items() if value is not None}
    if arrays["maxima"].ndim == 0 or arrays["maxima"].shape[-1] == 0:
        raise SurgemaxError("`maxima` must have shape (..., blocks), with at least one block.")
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"`{name}` {array.shape}" for name, array in arrays.items())
        raise SurgemaxError(f"Shapes do not match: {shapes}. Give one value per block.") from None
    flat = {name: np.broadcast_to(a, shape).reshape(-1, shape[-1]) for name, a in arrays.items()}
    if "observed" in flat:
        flat["maxima"] = np.where(flat["observed"] == 0, np.nan, flat["maxima"])
    blocks = Blocks(**flat)
    _check(blocks)
    return blocks, shape[:-1]


def _numbers(name: str, value: ArrayLike) -> np.ndarray:
    try:
        if isinstance(value, np.ma.MaskedArray):
            return np.ma.filled(value.astype(float), np.nan)
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise SurgemaxError(f"`{name}` must be a rectangular array of numbers.") from None


def _check(blocks: Blocks) -> None:
    empty = np.isnan(blocks.maxima)
    if np.isinf(blocks.maxima).any():
        raise SurgemaxError("`maxima` holds an infinite value. Mark an empty block with NaN.")
    if blocks.observed is not None and (empty & (blocks.observed > 0)).any():
        raise SurgemaxError(
            "A maximum is NaN in a block whose `observed` is above 0. Give its maximum, or set "
            "`observed` to 0 to drop the block."
        )
    if blocks.observed is not None and blocks.size is not None:
        ordered = (blocks.observed > 0) & (blocks.observed <= blocks.size)
        if not (empty | (ordered & np.isfinite(blocks.size))).all():
            raise SurgemaxError("`observed` must lie between 0 and `size` in every block.")
        observed, size = blocks.observed[~empty], blocks.size[~empty]
        if (observed < 1).any() and (observed <= 1).all() and (size > 2).all():
            raise SurgemaxError(
                "`observed` holds shares, but `size` holds counts. Give both as counts, or set "
                "`size` to 1.",
                code="shares_for_counts",
            )
    if blocks.ecdf is not None and not (empty | ((blocks.ecdf >= 0) & (blocks.ecdf <= 1))).all():
        raise SurgemaxError("`ecdf` must lie between 0 and 1 in every block.")


def concatenate(parts: Sequence[Blocks]) -> Blocks:
    """Samples with the same number of blocks, and with every array given, as one batch."""
    return Blocks(
        *(np.concatenate(arrays) for arrays in zip(*(vars(p).values() for p in parts), strict=True))
    )
