"""Mean level at any time, inside the record or beyond it, on one datum."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.water.shifts import Shifts, line_to_paste

SMALLEST_STEP = 0.01  # metres in an hour; the smoothed level moves a thousand times more slowly
TREND_YEARS = 20  # a shorter record's trend is likelier to mislead than to help
KNOT_HOURS = 240
SAME_DATUM = 0.05  # metres
FALSE_STORM = 0.3  # metres; a few hours on a datum this far off would pass for one
LASTING_HOURS = HOURS_A_YEAR // 2  # on another datum; less is a passing fault


@dataclass(frozen=True)
class MeanCurve:
    """The record's mean level with its datum steps taken out, and its trend beyond either end."""

    years: np.ndarray  # decimal
    levels: np.ndarray
    trend: float | None  # metres a year; None where the record is too short to tell
    steps: np.ndarray  # the decimal years of the datum steps
    shifts: np.ndarray  # how far the gauge read above the curve's datum, before and after each
    step_note: str  # empty if the datum never steps
    period: str = ""  # when the curve's datum held, if another one lasted too

    def at(self, years: np.ndarray | float) -> np.ndarray:
        """The mean level at decimal years."""
        beyond = years - np.clip(years, self.years[0], self.years[-1])
        return np.interp(years, self.years, self.levels) + (self.trend or 0) * beyond

    def as_read(self, years: np.ndarray | float) -> np.ndarray:
        """The mean level on the datum that the gauge had at the time."""
        return self.at(years) + self.shifts[np.searchsorted(self.steps, years, "right")]

    def assumption(self, year: int, level: float, zero: str = "") -> str:
        """How a year outside the record came by its mean `level`. Empty for one inside."""
        first, last = int(self.years[0]), int(self.years[-1])
        if first <= year <= last:
            return ""
        how = (
            f"as at the record's nearer end, since under {TREND_YEARS} years give no sound trend"
            if self.trend is None
            else f"by extending the record's trend of {1000 * self.trend:.1f} mm a year"
        )
        return (
            f"{year} is outside the record ({first}-{last}): its mean level is taken as "
            f"{level:.2f} m{zero}, {how}."
        )


def decimal_years(times: np.ndarray) -> np.ndarray:
    """UTC times as years and fractions."""
    years = times.astype("datetime64[Y]")
    return 1970 + years.astype(np.int64) + (times - years) / np.timedelta64(366, "D")


def datum_shifts(mean_level: np.ndarray) -> np.ndarray:
    """How far each hour's datum lies from the first, going by the steps in the mean level."""
    jumps = np.diff(mean_level, prepend=mean_level[0])
    return np.cumsum(np.where(np.abs(jumps) < SMALLEST_STEP, 0, jumps))


def mean_curve(hourly: pd.DataFrame, shifted: Shifts = ()) -> MeanCurve:
    """The curve of a screened record, on the datum that held for most of its last year of data.

    The remedy for a step includes what the user has `shifted` already.
    """
    times, mean = hourly["time"].to_numpy(), hourly["mean_level"].to_numpy()
    seen = np.flatnonzero(hourly["level"].notna())
    shift = datum_shifts(mean)
    jumps = np.diff(shift, prepend=shift[0])
    shift -= np.quantile(shift[seen[-HOURS_A_YEAR:]], 0.5, method="higher")
    knots = np.append(seen[:-1:KNOT_HOURS], seen[-1])
    years, levels = decimal_years(times[knots]), mean[knots] - shift[knots]
    trend = float(np.polyfit(years, levels, 1)[0]) if np.ptp(years) >= TREND_YEARS else None
    steps = np.flatnonzero(jumps)
    shifts = shift[np.append(0, steps)]
    note, period = _step_note(times, jumps, shift, seen, shifted)
    return MeanCurve(years, levels, trend, decimal_years(times[steps]), shifts, note, period)


def _step_note(
    times: np.ndarray, jumps: np.ndarray, shift: np.ndarray, seen: np.ndarray, shifted: Shifts
) -> tuple[str, str]:
    steps = np.flatnonzero(jumps)
    if not len(steps):
        return "", ""
    other = np.abs(shift) > SAME_DATUM
    start, end = times[seen[~other[seen]][[0, -1]]].astype("datetime64[D]")
    largest = steps[np.abs(jumps[steps]).argmax()]
    how = "once, by" if len(steps) == 1 else f"{len(steps)} times, by up to"
    text = (
        f"The record's datum steps {how} "
        f"{jumps[largest]:+.2f} m ({times[largest].astype('datetime64[D]')}). Its zero is "
        f"taken to be that of {start} to {end}: check it against a benchmark."
    )
    if other[seen].sum() < LASTING_HOURS and not other[seen[-1]]:
        return Message(text, Weight.REMARK, Concerns.WATER, code="datum_step"), ""
    remedy = _remedy(times[seen], shift[seen], shifted)
    text += f" Then `exclude` the other levels, or move them with {remedy}."
    return Message(text, Weight.REVIEW, Concerns.WATER, code="datum_step"), f"{start} to {end}"


def _remedy(times: np.ndarray, shift: np.ndarray, shifted: Shifts) -> str:
    """The lines of config that take out the observed hours' shifts.

    A day goes with most of its hours, so one that a large step splits is better left out.
    """
    days = times.astype("datetime64[D]")
    starts = np.flatnonzero(np.append(True, days[1:] != days[:-1]))
    by = 0 - shift[(starts + np.append(starts[1:], len(days))) // 2].round(2)
    edges = [0, *(np.flatnonzero(np.diff(by)) + 1), len(by)]
    wanted = [
        {
            "from": days[starts[first]] if first else None,
            "to": days[starts[stop - 1]] if stop < len(by) else None,
            "by": by[first],
        }
        for first, stop in pairwise(edges)
        if by[first]
    ]
    line = line_to_paste(wanted, shifted, times)
    within_day = np.maximum.reduceat(shift, starts) - np.minimum.reduceat(shift, starts)
    split = days[starts[within_day >= FALSE_STORM]]
    if not len(split):
        return line
    periods = ", ".join(f"[{day}, {day}]" for day in split)
    return f"{line} and, for a step within a day, `exclude: [{periods}]`"
