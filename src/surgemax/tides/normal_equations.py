"""The tide's normal equations, summed without ever holding the design matrix."""

import numpy as np

from surgemax.tides.astronomy import CHUNK_ROWS, SEGMENT_HOURS, Phasors

Sums = tuple[np.ndarray, np.ndarray]  # the waves times themselves, and times 1 and the levels


def normal_equations(basis: Phasors, levels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """X'X and X'y, X being a constant and then each constituent's cosine and sine."""
    whole = _whole_segments(basis)
    rest = np.delete(np.arange(len(levels)), whole.ravel())
    products, sums = _sum_whole_segments(basis, levels, whole)
    for start in range(0, len(rest), CHUNK_ROWS):
        rows = rest[start : start + CHUNK_ROWS]
        waves = basis.at(rows).view(np.float64)
        products += waves.T @ waves
        sums += np.stack([np.ones(len(rows)), levels[rows]]) @ waves
    gram = np.block([[np.array([[len(levels)]]), sums[:1]], [sums[:1].T, products]])
    return gram, np.append(levels.sum(), sums[1])


def _whole_segments(basis: Phasors) -> np.ndarray:
    """Row numbers, shaped (segments, hours), of the gapless segments that share their offsets."""
    firsts = np.flatnonzero(np.diff(basis.segment, prepend=-1))
    full = np.diff(firsts, append=len(basis.segment)) == SEGMENT_HOURS
    rows = firsts[full, None] + np.arange(SEGMENT_HOURS)
    return rows[(basis.offset[rows] == basis.offset[rows[:1]]).all(axis=1)]


def _sum_whole_segments(basis: Phasors, levels: np.ndarray, rows: np.ndarray) -> Sums:
    """A phasor is a start times a rotation, so a sum over both is a product of two short sums."""
    starts = basis.segment_starts[basis.segment[rows[:, 0]]]
    turns = basis.rotations[basis.offset[rows[:1].ravel()]]
    plain = (starts.T @ starts) * (turns.T @ turns)
    conjugate = (starts.conj().T @ starts) * (turns.conj().T @ turns)
    products = np.empty((2 * len(plain), 2 * len(plain)))
    products[0::2] = ((plain + conjugate) / 2).view(np.float64)  # cosines times cosines and sines
    products[1::2] = ((plain - conjugate) / 2j).view(np.float64)
    by_level = starts * (levels[rows[:, : len(turns)]] @ turns)
    sums = np.array([starts.sum(axis=0) * turns.sum(axis=0), by_level.sum(axis=0)])
    return products, sums.view(np.float64)
