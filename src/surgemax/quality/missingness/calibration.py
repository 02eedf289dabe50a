"""A p-value for Little's test that allows for gaps coming in runs."""

import numpy as np

from surgemax.quality.missingness.outages import find_outages


def calibrated_p_value(
    covariates: np.ndarray, missing: np.ndarray, shuffles: int, rng: np.random.Generator
) -> float:
    """Rank the record's statistic among those from moving its outages, whole, to random places.

    With one incomplete column, Little's statistic is a constant times the squared length of the
    sum of the whitened `covariates` over the missing rows. Running sums make that cheap to repeat.
    """
    centred = np.array(covariates.T, dtype=float, order="C")
    centred -= centred.mean(axis=1, keepdims=True)
    whitening = np.linalg.inv(np.linalg.cholesky(np.vecdot(centred[:, None], centred)))
    running = np.zeros((len(centred), len(missing) + 1))
    np.cumsum(centred, axis=1, out=running[:, 1:])

    def statistic(starts: np.ndarray, lengths: np.ndarray) -> float:
        sums = running.take(starts + lengths, axis=1) - running.take(starts, axis=1)
        whitened = whitening @ sums.sum(axis=1)
        return whitened @ whitened

    starts, lengths = find_outages(missing)
    actual = statistic(starts, lengths)
    moved = [statistic(*move_outages(lengths, len(missing), rng)) for _ in range(shuffles)]
    return (1 + np.count_nonzero(np.array(moved) >= actual * (1 - 1e-9))) / (1 + shuffles)


def move_outages(
    lengths: np.ndarray, rows: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Starts and lengths of a uniformly random arrangement in which no two outages touch."""
    lengths = rng.permutation(lengths)
    places = rng.choice(rows - lengths.sum() + 1, len(lengths), replace=False, shuffle=False)
    return np.sort(places) + np.cumsum(lengths) - lengths, lengths
