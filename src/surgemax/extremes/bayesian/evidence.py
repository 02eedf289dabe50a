"""What is known of each year's maximum, exactly or within limits."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from surgemax.common.errors import SurgemaxError
from surgemax.extremes.blocks import as_blocks

MIN_MAXIMA = 3


@dataclass(frozen=True)
class Evidence:
    """A row says: the maximum over `share` years, with cdf G^share, lies in [low, high].

    Equal limits are an exact value. `high = inf` is a lower bound, and `low = -inf` an upper one.
    """

    low: np.ndarray
    high: np.ndarray
    share: np.ndarray

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            object.__setattr__(self, name, np.array(values, dtype=float))
        if self.low.ndim != 1 or not self.low.shape == self.high.shape == self.share.shape:
            raise SurgemaxError("`low`, `high` and `share` must be lists of the same length.")
        bounded = np.isfinite(self.low) | np.isfinite(self.high)
        if not (bounded & (self.low <= self.high)).all():
            raise SurgemaxError(
                "Each maximum needs a finite limit, and `low` at most `high`.", code="bad_limits"
            )
        if not (np.isfinite(self.share) & (self.share > 0)).all():
            raise SurgemaxError(
                "Each `share` must be a positive number of years.", code="bad_share"
            )

    def __len__(self) -> int:
        return len(self.low)

    @property
    def exact(self) -> np.ndarray:
        """Which rows are single values."""
        return self.low == self.high

    def join(self, other: "Evidence") -> "Evidence":
        """These rows, then those of `other`, which must be about other stretches of time."""
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Evidence(*map(np.concatenate, pairs))

    def standardised(self) -> tuple["Evidence", float, float]:
        """The rows free of datum and unit, then that origin and unit. Refuses too little to fit."""
        known = np.isfinite(self.low) & np.isfinite(self.high)
        if known.sum() < MIN_MAXIMA:
            raise SurgemaxError(
                f"A fit needs at least {MIN_MAXIMA} maxima that are more than bounds; there are "
                f"{known.sum()}. Give a longer record.",
                code="too_few_maxima",
            )
        if self.high.min() >= self.low.max():
            raise SurgemaxError(
                "The maxima do not differ, so they have no scale to fit. Check the record for a "
                "stuck gauge or a fill value.",
                code="equal_maxima",
            )
        limits = np.concatenate([self.low, self.high])
        origin = float(np.median(self.low[known] + self.high[known]) / 2)
        distances = np.abs(limits[np.isfinite(limits)] - origin)
        unit = float(np.median(distances[distances > 0]))
        return self.measured_from(origin, unit), origin, unit

    def measured_from(self, origin: float, unit: float) -> "Evidence":
        """The rows in so many units above the origin."""
        return Evidence((self.low - origin) / unit, (self.high - origin) / unit, self.share)


def evidence_of(
    maxima: ArrayLike,
    observed: ArrayLike | None = None,
    size: ArrayLike | None = None,
    cut_off: ArrayLike | None = None,
) -> Evidence:
    """One record's maxima, less its empty blocks. One that is `cut_off` bounds its whole year."""
    if (observed is None) != (size is None):
        raise SurgemaxError("Give both `observed` and `size`, or neither for complete blocks.")
    blocks, samples = as_blocks(maxima, observed, size)
    if samples:
        raise SurgemaxError(
            "`maxima` must be one record: a flat list, with one value per block.",
            code="not_one_record",
        )
    values = blocks.maxima[0]
    cut = np.zeros(len(values), dtype=bool) if cut_off is None else np.asarray(cut_off)
    if cut.shape != values.shape or not set(cut.tolist()) <= {0, 1}:
        raise SurgemaxError("`cut_off` must hold True or False for each block.")
    seen = ~np.isnan(values)
    share = 1.0 if observed is None else np.divide(*(count[0, seen] for count in blocks.counts()))
    values, cut = values[seen], cut[seen].astype(bool)
    return Evidence(values, np.where(cut, np.inf, values), np.where(cut, 1.0, share))
