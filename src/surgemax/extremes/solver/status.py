"""How a fit ended."""

from enum import IntEnum


class Status(IntEnum):
    """The outcome of one fit. Only `CONVERGED` comes with parameters."""

    CONVERGED = 0
    TOO_FEW_BLOCKS = 1
    ALL_CENSORED = 2
    NO_SPREAD = 3
    SHAPE_BOUND = 4
    NO_MAXIMUM = 5
    NO_FIXED_POINT = 6
    EXTREME_SKEW = 7

    @property
    def reason(self) -> str:
        """The outcome in plain words; empty for a converged fit."""
        return _REASONS[self]


_REASONS = {
    Status.CONVERGED: "",
    Status.TOO_FEW_BLOCKS: "fewer than three usable blocks",
    Status.ALL_CENSORED: "no complete block, so every maximum is censored",
    Status.NO_SPREAD: "fewer than two distinct uncensored maxima",
    Status.SHAPE_BOUND: "no maximum: the likelihood keeps rising as the shape falls to -1",
    Status.NO_MAXIMUM: "no maximum: the likelihood keeps rising as the parameters run off",
    Status.NO_FIXED_POINT: "the EM iteration did not settle",
    Status.EXTREME_SKEW: "no GEV is as skewed as the maxima: all but one are equal",
}
