"""The 60 constituents and their nodally corrected phases, from UTide's tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from surgemax.tides.utide_tables import CYCLES_PER_HOUR, FUV, INDEX

# TideHarmonics' default set under UTide's names. Where a record cannot tell two apart the earlier
# one is kept, so those that are usually larger come first.
CONSTITUENTS = (
    *("M2", "K1", "S2", "O1", "N2", "M4", "P1", "K2", "Q1", "MS4", "M6", "MN4", "SA", "SSA", "NU2"),
    *("MU2", "L2", "2N2", "T2", "J1", "NO1", "OO1", "MK3", "MO3", "M3", "2MS6", "2MN6", "MM", "MF"),
    *("MSF", "S1", "LDA2", "RHO1", "SIG1", "2Q1", "EPS2", "S4", "MK4", "SN4", "SK3", "SO3", "2SM2"),
    *("MSN2", "ETA2", "PI1", "PHI1", "PSI1", "CHI1", "THE1", "TAU1", "SO1", "OQ2", "OP2", "MKS2"),
    *("R2", "SK4", "MSN6", "2MK6", "2SM6", "MSK6"),
)
DEFAULT_LATITUDE = 45.0
SEGMENT_HOURS = 240  # nodal factors vary over years, so one value serves ten days
CHUNK_ROWS = 4096
UNIX_EPOCH_ORDINAL = 719163  # UTide counts days as `datetime.toordinal` does


def radians_per_hour(names: Sequence[str]) -> np.ndarray:
    """The constituents' angular speeds."""
    return 2 * np.pi * CYCLES_PER_HOUR[[INDEX[name] for name in names]]


@dataclass(frozen=True)
class Phasors:
    """f exp(i(V + u)) at given times, as a segment's first value times a rotation within it.

    Two small tables replace a sine and a cosine per constituent and hour.
    """

    segment_starts: np.ndarray  # (segments, constituents)
    rotations: np.ndarray  # (distinct offsets, constituents)
    segment: np.ndarray  # per time, its row of `segment_starts`
    offset: np.ndarray  # per time, its row of `rotations`

    def at(self, rows: np.ndarray) -> np.ndarray:
        """The complex basis for some of the times, shaped (times, constituents)."""
        return self.segment_starts[self.segment[rows]] * self.rotations[self.offset[rows]]

    def combine(self, weights: np.ndarray) -> np.ndarray:
        """The real part of the basis times a complex weight per constituent, at every time."""
        result = np.empty(len(self.segment))
        for start in range(0, len(result), CHUNK_ROWS):
            rows = slice(start, start + CHUNK_ROWS)
            segments, segment = _distinct(self.segment[rows])
            table = (self.segment_starts[segments] * weights) @ self.rotations.T
            result[rows] = table.real[segment, self.offset[rows]]
        return result


def phasors(times: np.ndarray, names: Sequence[str], latitude: float) -> Phasors:
    """Greenwich phasors of the named constituents at UTC `times`."""
    seconds = times.astype("datetime64[s]").astype(np.int64)
    segment, offset = np.divmod(seconds, SEGMENT_HOURS * 3600)
    first, last = int(segment.min()), int(segment.max())
    offsets, offset = _distinct(offset)
    from_middle = offsets / 3600 - SEGMENT_HOURS / 2
    return Phasors(
        segment_starts=_segment_phasors(first, last, tuple(names), latitude),
        rotations=np.exp(1j * np.outer(from_middle, radians_per_hour(names))),
        segment=segment - first,
        offset=offset,
    )


@lru_cache(maxsize=2)  # a fit, its prediction and a refit all ask for the same table
def _segment_phasors(first: int, last: int, names: tuple[str, ...], latitude: float) -> np.ndarray:
    middle = UNIX_EPOCH_ORDINAL + (np.arange(first, last + 1) + 0.5) * SEGMENT_HOURS / 24
    columns = [INDEX[name] for name in names]
    # UTide moves latitudes near the equator to 5 degrees, but divides by zero on it.
    factor, nodal, argument = FUV(middle, middle[0], columns, latitude or 5.0, [0, 0, 0, 0])
    table = np.ascontiguousarray(factor * np.exp(2j * np.pi * (nodal + argument)))
    table.flags.writeable = False
    return table


def _distinct(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`np.unique` with its inverse, for integers in a small range, without sorting."""
    lowest = values.min()
    present = np.bincount(values - lowest) > 0
    return np.flatnonzero(present) + lowest, (np.cumsum(present) - 1)[values - lowest]
