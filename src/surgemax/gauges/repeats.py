"""Put rows in order of time, with one row for each minute that occurs."""

import numpy as np

from surgemax.errors import SurgemaxError
from surgemax.gauges.notes import Notes

_SAME_LEVEL = 0.00051  # metres: float noise, or rounding to the millimetre
_TOLERATED_CONFLICTS = 48
_TOLERATED_SHARE = 0.05


def merge_repeats(
    time: np.ndarray, level: np.ndarray, source: np.ndarray, labels: list[str], notes: Notes
) -> tuple[np.ndarray, np.ndarray]:
    """Return increasing datetime64[m] and levels, which are NaN where repeats conflict.

    `source` gives each row's index into `labels`, the names of the files.
    """
    seconds = time.astype(np.int64)
    if (np.diff(seconds) < 0).any():
        order = np.argsort(seconds, kind="stable")
        seconds, level, source = seconds[order], level[order], source[order]
    minutes = (seconds + 30) // 60
    if (error := np.abs(seconds - 60 * minutes)).any():
        keep = _nearest_in_fast_sampling(seconds, minutes, error)
        notes.add("Left out {n} reading(s) taken between whole minutes", (~keep).sum())
        minutes, level, source = minutes[keep], level[keep], source[keep]
        notes.add("Rounded {n} time stamp(s) to the minute", np.count_nonzero(error[keep]))
    starts = _group_starts(minutes)
    if len(starts) == len(minutes):
        return minutes.astype("datetime64[m]"), level
    # The lowest of equal values, so that the order of the files cannot matter.
    lowest, highest = np.fmin.reduceat(level, starts), np.fmax.reduceat(level, starts)
    conflict = highest - lowest > _SAME_LEVEL
    counts = np.add.reduceat(~np.isnan(level), starts, dtype=np.int64)
    notes.add("Merged {n} repeated row(s) with equal levels", (counts[~conflict] - 1).clip(0).sum())
    merged = minutes[starts].astype("datetime64[m]")
    if conflict.any():
        first = conflict.argmax()
        files = sorted({labels[index] for index in source[minutes == minutes[starts[first]]]})
        example = (
            f"{merged[first]}Z, {lowest[first]} and {highest[first]} m in {' and '.join(files)}"
        )
        _report_conflicts(int(conflict.sum()), len(merged), example, notes)
    return merged, np.where(conflict, np.nan, lowest)


def _group_starts(values: np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.concatenate([[True], values[1:] != values[:-1]]))


def _nearest_in_fast_sampling(
    seconds: np.ndarray, minutes: np.ndarray, error: np.ndarray
) -> np.ndarray:
    """Three stamps in one minute are fast sampling, not repeats: mask the nearest to the minute."""
    starts = _group_starts(minutes)
    sizes = np.diff(starts, append=len(minutes))
    is_new = np.concatenate([[True], np.diff(seconds) > 0])
    spread = np.maximum.reduceat(seconds, starts) - seconds[starts]
    fast = (np.add.reduceat(is_new, starts, dtype=np.int64) > 2) | (spread >= 15)
    rank = 2 * error + (seconds > 60 * minutes)
    return ~np.repeat(fast, sizes) | (rank == np.repeat(np.minimum.reduceat(rank, starts), sizes))


def _report_conflicts(count: int, total: int, example: str, notes: Notes) -> None:
    if count > max(_TOLERATED_CONFLICTS, _TOLERATED_SHARE * total) or count == total:
        raise SurgemaxError(
            f"{count:,} of {total:,} times have conflicting levels (first: {example}). The rows "
            "seem to differ in station, datum, unit or time zone. Give one consistent record."
        )
    notes.add("Dropped {n} time(s) with conflicting levels", count, example)
