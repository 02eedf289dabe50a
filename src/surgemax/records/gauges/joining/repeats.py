"""Put rows in order of time, with one row for each minute that occurs."""

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes

_SAME_LEVEL = 0.00051  # metres: float noise, or rounding to the millimetre
_CLOSE_READINGS = 0.02  # metres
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
        notes.add(
            "Left out {n} reading(s) taken between whole minutes", (~keep).sum(), code="sub_hourly"
        )
        minutes, level, source = minutes[keep], level[keep], source[keep]
        notes.add(
            "Rounded {n} time stamp(s) to the minute",
            np.count_nonzero(error[keep]),
            code="rounded_times",
        )
    starts = _group_starts(minutes)
    if len(starts) == len(minutes):
        return minutes.astype("datetime64[m]"), level
    # The lowest of equal values, so that the order of the files cannot matter.
    lowest, highest = np.fmin.reduceat(level, starts), np.fmax.reduceat(level, starts)
    conflict = highest - lowest > _SAME_LEVEL
    counts = np.add.reduceat(~np.isnan(level), starts, dtype=np.int64)
    notes.add(
        "Merged {n} repeated row(s) with equal levels",
        (counts[~conflict] - 1).clip(0).sum(),
        code="merged_repeats",
    )
    merged = minutes[starts].astype("datetime64[m]")
    if conflict.any():
        first = conflict.argmax()
        files = sorted({labels[index] for index in source[minutes == minutes[starts[first]]]})
        example = (
            f"{merged[first]}Z, {lowest[first]} and {highest[first]} m in {' and '.join(files)}"
        )
        _report_conflicts(int(conflict.sum()), len(merged), example, notes)
    return merged, np.where(conflict, np.nan, lowest)


def later_in_burst(time: np.ndarray, level: np.ndarray, notes: Notes) -> np.ndarray:
    """Mask all but the first valid reading under each stamp, if a fast logger's lack seconds."""
    later = np.zeros(len(time), bool)
    if len(time) < 6 or np.count_nonzero(time[1:] == time[:-1]) < len(time) / 3:
        return later
    starts = _group_starts(time)
    sizes = np.diff(starts, append=len(time))
    spread = np.nan_to_num(np.fmax.reduceat(level, starts) - np.fmin.reduceat(level, starts))
    if len(starts) < 2 or np.mean(spread > _SAME_LEVEL) < _TOLERATED_SHARE:
        return later  # plain repeats
    # Several series in one file also share stamps, but lie farther apart.
    is_close = np.median(spread) <= max(_CLOSE_READINGS, np.nanstd(level) / 10)
    each_minute = np.median(np.abs(np.diff(time[starts]))) <= np.timedelta64(60, "s")
    many = np.median(sizes) > 2
    if int(is_close) + int(each_minute) + int(many) < 2:
        return later
    rows = np.where(np.isnan(level), len(time), np.arange(len(time)))
    first = np.minimum.reduceat(rows, starts)
    later[:] = True
    later[np.where(first < len(time), first, starts)] = False
    notes.add(
        "Left out {n} reading(s) that follow another under the same stamp",
        later.sum(),
        code="sub_hourly",
    )
    return later


def too_many_conflicts(count: int, total: int) -> bool:
    """Whether `count` of `total` times with conflicting levels are more than isolated faults."""
    return count > max(_TOLERATED_CONFLICTS, _TOLERATED_SHARE * total) or count >= total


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
    if (
        np.mean(~fast & (spread >= 5)) > 0.5
    ):  # pairs are the rule, so they are not repeats with time noise
        fast |= spread >= 5
    rank = 2 * error + (seconds > 60 * minutes)
    return ~np.repeat(fast, sizes) | (rank == np.repeat(np.minimum.reduceat(rank, starts), sizes))


def _report_conflicts(count: int, total: int, example: str, notes: Notes) -> None:
    if too_many_conflicts(count, total):
        raise SurgemaxError(
            f"{count:,} of {total:,} times have conflicting levels (first: {example}). The rows "
            "seem to differ in station, datum, unit or time zone. Give one consistent record.",
            code="conflicting_levels",
        )
    notes.add(
        "Dropped {n} time(s) with conflicting levels", count, example, code="conflicting_levels"
    )
