"""Find a series' regular step, and give it a row for every step."""

from typing import NamedTuple

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.times.stamps import Stamps

_HOUR, _DAY = 3600, 86_400
_LONGEST_RUN = 50  # of one longer step: gaps are never so even
_LEAST_SHARE = 0.25  # of the steps that must be the usual one
_MOSTLY_EVEN = 0.9


class Regular(NamedTuple):
    """`values` are NaN in the gaps. `step` is in seconds, or in calendar months."""

    times: np.ndarray
    values: np.ndarray
    step: np.timedelta64


def standard_time(stamps: Stamps) -> np.ndarray:
    """The source's own clock, without its daylight saving: years are local, as the source's are."""
    seconds = stamps.clock.astype("datetime64[s]").view(np.int64)
    if np.isfinite(stamps.offset).all():
        steady = seconds - (stamps.offset - stamps.offset.min()).astype(np.int64)
        seconds = steady if np.ptp(seconds % _DAY) else seconds  # a daily reading follows the clock
    if len(seconds) > 1 and np.median(np.abs(np.diff(seconds))) >= _HOUR / 6:
        seconds = (seconds + 30) // 60 * 60  # spreadsheets are a second out
    return seconds.view("datetime64[s]")


def regular(table: Table, times: np.ndarray, values: np.ndarray, notes: Notes) -> Regular:
    """Refuse a time that is off the step, or repeated with another value, by its line."""
    rows = np.lexsort((values, times))
    ticks, unit = times[rows].view(np.int64), "s"
    if (steps := np.diff(np.unique(ticks))).size == 0:
        raise _irregular(table, rows[-1], times, "is the only time")
    if np.median(steps) >= 28 * _DAY and _commonest(steps)[1] < _MOSTLY_EVEN:
        ticks, unit = times[rows].astype("datetime64[M]").view(np.int64), "M"
    again = np.append(False, np.diff(ticks) == 0)
    differs = again & (values[rows] != np.roll(values[rows], 1)) & ~np.isnan(values[rows])
    if differs.any():
        one, other = np.sort(rows[differs.argmax() - np.arange(2)])
        raise SurgemaxError(
            f"{table.where(other)}: the step at {times[other]} has another value in "
            f"{table.line_word} {table.lines[one]}. Keep one, or choose one series with `rows` "
            "(--rows). Times that follow daylight saving need their UTC offsets.",
            code="repeated_time",
        )
    notes.add("Merged {n} repeated row(s)", again.sum(), code="merged_repeats")
    rows, ticks = rows[~again], ticks[~again]
    steps = np.diff(ticks)
    size, share = _commonest(steps)
    step = np.timedelta64(size, unit)  # type: ignore[call-overload]
    off = ticks % size != _commonest(ticks % size)[0]
    if off.any() or share < _LEAST_SHARE:
        row = rows[off.argmax() if off.any() else (steps != size).argmax() + 1]
        raise _irregular(table, row, times, f"is off the commonest step, {spelled(step)}")
    starts = np.flatnonzero(np.append(True, np.diff(steps) != 0))
    changed = (np.diff(starts, append=len(steps)) > _LONGEST_RUN) & (steps[starts] != size)
    if changed.any():
        row = rows[starts[changed.argmax()]]
        raise _irregular(table, row, times, f"starts a run at another step than {spelled(step)}")
    place = (ticks - ticks[0]) // size
    if place[-1] > limits.MOST_ROWS:
        raise _irregular(table, rows[steps.argmax() + 1], times, "follows too long a gap")
    filled = np.full(place[-1] + 1, np.nan)
    filled[place] = values[rows]
    if values.min() > 0 and share < _MOSTLY_EVEN:  # as in a list of the days with rain
        sentence = "Counted {n} scattered step(s) with no row as gaps; if they are zeros, add them"
        notes.add(sentence, len(filled) - len(rows), code="absent_rows")
    grid = (ticks[0] + size * np.arange(len(filled))).view(f"datetime64[{unit}]")
    return Regular(grid.astype("datetime64[s]"), filled, step)


def spelled(step: np.timedelta64) -> str:
    """A step in the longest unit that it fills."""
    count, name = int(step.astype(np.int64)), "month"
    if np.datetime_data(step.dtype)[0] != "M":
        sizes = {"day": _DAY, "hour": _HOUR, "minute": 60, "second": 1}
        count, name = next((count // s, name) for name, s in sizes.items() if count % s == 0)
    return f"{count} {name}" + "s" * (count != 1)


def _commonest(numbers: np.ndarray) -> tuple[int, float]:
    """The commonest number, and its share."""
    distinct, counts = np.unique(numbers, return_counts=True)
    return int(distinct[counts.argmax()]), counts.max() / len(numbers)


def _irregular(table: Table, row: np.integer, times: np.ndarray, problem: str) -> SurgemaxError:
    return SurgemaxError(
        f"{table.where(row)}: {times[row]} {problem}. A series needs one regular step: correct the "
        "time, resample the series, or give a table of its maxima.",
        code="irregular_step",
    )
