"""Reduce a record to hourly spot values, at their true times and never by averaging."""

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes

# All in minutes.
_HOUR, _DAY = 60, 1440
_SHORT_STEP = 45
_LONGEST_STEP = 180
_NEAR_THE_HOUR = 10
_DRIFT = 4  # how far a clock may move from the day's regular minute
_OFF_THE_HOUR = np.minimum(np.arange(60), 60 - np.arange(60)).astype(np.int8)
_BY_NEARNESS = np.argsort(np.minimum(np.arange(60), 60.5 - np.arange(60)))  # 0, 1, 59, 2, ...

_SHORT_STEPS_IN_DENSE_DAY = 3  # a change of offset makes one, or two if it is undone
_HOURS_TO_SHOW_A_PHASE = 6


def hourly_rows(time: np.ndarray, valid: np.ndarray, label: str, notes: Notes) -> np.ndarray:
    """Mask the valid hourly values among increasing datetime64[m] stamps."""
    minutes = time.astype(np.int64)
    spots = _spot_rows(minutes)
    notes.add(
        "Left out {n} sub-hourly value(s) to keep one spot value an hour",
        (valid & ~spots).sum(),
        code="sub_hourly",
    )
    _check_interval(minutes[spots], label)
    keep = spots & valid
    kept = minutes[keep]
    _note_interval(kept, notes)
    notes.add(
        "Kept {n} value(s) stamped off the full hour at their true times",
        np.count_nonzero(kept // _HOUR * _HOUR != kept),
        code="off_the_hour",
    )
    return keep


def _spot_rows(minutes: np.ndarray) -> np.ndarray:
    """Decide day by day, since long records change their interval and their offset."""
    steps = np.diff(minutes)
    short = steps < _SHORT_STEP
    if not short.any():
        return np.ones(len(minutes), bool)
    hour = (minutes + _HOUR // 2) // _HOUR  # 23:58 stands for the next day's first hour
    day = hour // 24 - hour[0] // 24
    short_steps, spanned = (
        np.bincount(day[1:][short], weights, day[-1] + 1) for weights in (None, steps[short])
    )
    dense_days = short_steps >= _SHORT_STEPS_IN_DENSE_DAY
    dense_days |= short.all()  # a record of two or three readings
    if not dense_days.any():
        return np.ones(len(minutes), bool)
    minute = minutes % _HOUR
    dense = dense_days[day]
    counts = np.bincount(day[dense] * 60 + minute[dense], minlength=60 * len(dense_days))
    counts = counts.reshape(-1, 60)
    hours = np.count_nonzero(np.diff(minutes[dense] // _HOUR)) + 1
    if np.count_nonzero(counts.sum(axis=0)) > 30 and counts.max(axis=1).sum() < hours / 2:
        on_phase = _nearest_in_each_hour(hour, minute, _NEAR_THE_HOUR)  # at no fixed minute
    else:
        # Within half a step, so that an absent row is not replaced by the next one.
        drift = np.where(dense_days, spanned / short_steps.clip(1) / 2, _DRIFT).clip(max=_DRIFT)
        on_phase = _nearest_in_each_hour(hour, minute - _daily_phase(counts)[day], drift[day])
    # Around sub-hourly days, a few isolated readings are sub-hourly too, unless an hour apart.
    nearby = np.convolve(dense_days, [1, 1, 1])[1:-1].astype(bool)[day]
    whole_hours = steps % _HOUR == 0
    spaced = np.append(whole_hours, False) | np.append(False, whole_hours)
    return on_phase | _in_hourly_run(steps) | ~nearby | (~dense & spaced)


def _daily_phase(counts: np.ndarray) -> np.ndarray:
    """From counts by day and minute, pick each day's regular minute nearest the full hour."""
    sampled = np.flatnonzero(counts.max(axis=1) >= _HOURS_TO_SHOW_A_PHASE)
    rows = counts[sampled] if len(sampled) else counts.sum(axis=0, keepdims=True)
    regular = 4 * rows > rows.max(axis=1, keepdims=True)
    phases = _BY_NEARNESS[regular[:, _BY_NEARNESS].argmax(axis=1)]
    latest = np.searchsorted(sampled, np.arange(len(counts)), side="right") - 1
    return phases[latest.clip(0)]


def _nearest_in_each_hour(
    hour: np.ndarray, late: np.ndarray, within: int | np.ndarray
) -> np.ndarray:
    """Mask each hour's reading that is the fewest minutes `late` or early, up to `within`."""
    distance = _OFF_THE_HOUR[late]  # a negative index counts back from 60
    rows = np.flatnonzero(distance <= within)
    rows = rows[np.lexsort((distance[rows], hour[rows]))]
    nearest = np.zeros(len(hour), bool)
    nearest[rows[np.unique(hour[rows], return_index=True)[1]]] = True
    return nearest


def _in_hourly_run(steps: np.ndarray) -> np.ndarray:
    """Mask the stamps among three or more that are exactly an hour apart."""
    middle = np.concatenate([[False], (steps[:-1] == _HOUR) & (steps[1:] == _HOUR), [False]])
    return middle | np.roll(middle, 1) | np.roll(middle, -1)


def _check_interval(minutes: np.ndarray, label: str) -> None:
    steps = np.diff(minutes)
    if len(steps) > 1 and np.mean(steps <= _LONGEST_STEP) < 0.25:
        step = np.median(steps)
        kind = (
            "daily or coarser values" if step > 0.95 * _DAY else f"values {step / 60:.2g} h apart"
        )
        raise SurgemaxError(
            f"{label} holds {kind}; storm surges need one at least every 3 hours. "
            "Download the hourly record instead, or give this one to `surgemax fit`.",
            code="too_coarse",
        )


def _note_interval(minutes: np.ndarray, notes: Notes) -> None:
    steps = np.diff(minutes)
    for hours in (2, 3, 6, 12, 24):
        regular = steps == hours * _HOUR
        # Two such steps in a row happen by chance between gaps; eight do not.
        if regular.any() and (regular.mean() > 0.5 or _has_run(regular, 8)):
            notes.add(
                f"Found {{n}} value(s) {hours} hours after the one before; "
                "the hours between count as missing",
                regular.sum(),
                code="coarse_step",
            )


def _has_run(mask: np.ndarray, length: int) -> bool:
    rows = np.flatnonzero(mask)
    return bool((rows[length - 1 :] - rows[: 1 - length] == length - 1).any())
