"""What is known of each year's maximum, exactly or within limits, and its GEV likelihood."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from surgemax.errors import SurgemaxError
from surgemax.extremes import gev
from surgemax.extremes.blocks import as_blocks

MIN_MAXIMA = 3
FLAT_SLOPE = 1e-3  # of the log-likelihood per row, in standard units, at a maximum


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
            raise SurgemaxError("Each maximum needs a finite limit, and `low` at most `high`.")
        if not (np.isfinite(self.share) & (self.share > 0)).all():
            raise SurgemaxError("Each `share` must be a positive number of years.")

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
                f"{known.sum()}. Give a longer record."
            )
        if self.high.min() >= self.low.max():
            raise SurgemaxError(
                "The maxima do not differ, so they have no scale to fit. Check the record for a "
                "stuck gauge or a fill value."
            )
        limits = np.concatenate([self.low, self.high])
        origin = float(np.median(self.low[known] + self.high[known]) / 2)
        distances = np.abs(limits[np.isfinite(limits)] - origin)
        unit = float(np.median(distances[distances > 0]))
        low, high = (self.low - origin) / unit, (self.high - origin) / unit
        return Evidence(low, high, self.share), origin, unit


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
        raise SurgemaxError("`maxima` must be one record: a flat list, with one value per block.")
    values = blocks.maxima[0]
    cut = np.zeros(len(values), dtype=bool) if cut_off is None else np.asarray(cut_off)
    if cut.shape != values.shape or not set(cut.tolist()) <= {0, 1}:
        raise SurgemaxError("`cut_off` must hold True or False for each block.")
    seen = ~np.isnan(values)
    share = 1.0 if observed is None else np.divide(*(count[0, seen] for count in blocks.counts()))
    values, cut = values[seen], cut[seen].astype(bool)
    return Evidence(values, np.where(cut, np.inf, values), np.where(cut, 1.0, share))


def log_likelihood(
    evidence: Evidence, location: ArrayLike, scale: ArrayLike, shape: ArrayLike
) -> np.ndarray:
    """The log-likelihood at each of the broadcast parameters; -inf where they are impossible."""
    location, scale, shape = (np.asarray(a)[..., None] for a in (location, scale, shape))
    with np.errstate(all="ignore"):
        low, high = (
            gev.to_gumbel(a, location, scale, shape) for a in (evidence.low, evidence.high)
        )
        density = np.log(evidence.share / scale) - (1 + shape) * high
        between = np.log(-np.expm1(evidence.share * (np.exp(-high) - np.exp(-low))))
        terms = np.where(evidence.exact, density, between) - evidence.share * np.exp(-high)
    return np.where(np.isfinite(terms) & (scale > 0), terms, -np.inf).sum(axis=-1)


class Estimate(NamedTuple):
    """A maximum-likelihood fit. The parameters are NaN unless it converged."""

    location: float
    scale: float
    shape: float
    converged: bool


def maximum_likelihood(evidence: Evidence) -> Estimate:
    """The local maximum of the likelihood with shape above -1, searched for from a Gumbel fit."""
    from scipy.optimize import minimize  # slow to import, and the default analysis has no need

    standard, origin, unit = evidence.standardised()

    def cost(point: np.ndarray) -> np.ndarray:
        value = log_likelihood(standard, point[..., 0], np.exp(point[..., 1]), point[..., 2])
        return np.where(np.isfinite(value) & (point[..., 2] > -1), -value / len(standard), 1e300)

    point = np.zeros(3)
    for step in (0.3, 0.03):  # a simplex can collapse early, so start again from its answer
        simplex = point + step * np.eye(4, 3)
        options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-12, "maxfev": 2000}
        point = minimize(cost, point, method="Nelder-Mead", options=options).x
    nudge = 1e-6
    rise = cost(point + nudge * np.eye(3)) - cost(point - nudge * np.eye(3))
    if cost(point) == 1e300 or np.abs(rise).max() > 2 * nudge * FLAT_SLOPE:
        return Estimate(np.nan, np.nan, np.nan, False)
    location, log_scale, shape = point.tolist()
    return Estimate(origin + unit * location, unit * float(np.exp(log_scale)), shape, True)
