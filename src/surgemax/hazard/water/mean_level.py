"""A mean level for the still water that keeps up with the record's last years.

The paper's smoother spans three quarters of the record, so it lags a sea that has sped up and
rounds off a change of datum. For a surge that hardly matters, but a water level stands on it.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.hazard.water.mean_curve import datum_shifts, decimal_years
from surgemax.quality.slow_level import daily_means
from surgemax.tides.mean_level import mean_level

RECENT_YEARS = 5
MOST_LAG = 0.03  # m, over those years
WINDOWS = (60, 40, 30, 20)  # years; a shorter one would follow El Nino
# A jump in the yearly means, which the weather hid from the datum flag:
SMALLEST_JUMP, JUMP_SDS = 0.15, 4.5  # m, and standard errors
JUMP_REACH, FEWEST_YEARS, FEWEST_BESIDE = 15, 8, 2  # years
MOST_JUMPS = 3
FEWEST_DAYS = 180  # for a yearly mean


class Jump(NamedTuple):
    """The mean level is `size` metres higher from about this day of the record on."""

    day: int
    size: float


def follow_mean_level(
    hourly: pd.DataFrame, offset: float, span: float
) -> tuple[pd.DataFrame, int | None]:
    """The screened record with a `mean_level` for water levels, and its window if that is shorter.

    `offset` is the tide's own mean, which is far from 0 where a gauge misses its low waters.
    """
    tide, mean = hourly["tide"].to_numpy() - offset, hourly["mean_level"].to_numpy() + offset
    shifts, window = datum_shifts(mean), None
    days, daily = _daily_levels(hourly, offset, shifts)
    smooth = (mean - shifts)[::24]
    for jump in (jumps := _jumps(days, daily)):
        shifts[24 * jump.day :] += jump.size
        daily[jump.day :] -= jump.size
    # Without its low waters, the paper's mean level rises and falls with the tide's range.
    if resmoothed := bool(jumps) or abs(offset) > MOST_LAG:
        smooth = mean_level(days, daily, span)
    years = np.isfinite(daily).sum() * 24 / HOURS_A_YEAR
    for shorter in (each for each in WINDOWS if each < span * years):
        if abs(_recent_mean(daily - smooth)) > MOST_LAG:
            smooth, window = mean_level(days, daily, shorter / years), shorter
    if resmoothed or window:
        mean = shifts + np.interp(np.arange(len(mean)) / 24, np.arange(len(days)), smooth)
    return hourly.assign(mean_level=mean, tide=tide), window


def hidden_steps(hourly: pd.DataFrame, offset: float) -> list[Jump]:
    """The jumps that `follow_mean_level` allows for, besides the screened record's own steps."""
    days, daily = _daily_levels(hourly, offset, datum_shifts(hourly["mean_level"].to_numpy()))
    return _jumps(days, daily)


def _jumps(days: np.ndarray, daily: np.ndarray) -> list[Jump]:
    """Taking out the clearest may uncover another."""
    years, daily = decimal_years(days), daily.copy()
    jumps: list[Jump] = []
    while len(jumps) < MOST_JUMPS and (jump := find_jump(years, daily)):
        daily[jump.day :] -= jump.size
        jumps.append(jump)
    return jumps


def _daily_levels(
    hourly: pd.DataFrame, offset: float, shifts: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    height = hourly["level"].to_numpy() - (hourly["tide"].to_numpy() - offset) - shifts
    return hourly["time"].to_numpy()[::24], daily_means(height)


def recent_lag(hourly: pd.DataFrame) -> float:
    """How far the sea of the last five years stood above `mean_level`."""
    return _recent_mean(
        daily_means((hourly["level"] - hourly["mean_level"] - hourly["tide"]).to_numpy())
    )


def find_jump(years: np.ndarray, daily: np.ndarray) -> Jump | None:
    """The clearest step beside a straight line in the yearly means, if it is beyond chance."""
    means = pd.Series(daily).groupby(years.astype(int)).agg(["mean", "count"])
    means = means["mean"][means["count"] >= FEWEST_DAYS]
    best, found, whole = JUMP_SDS, None, means.index.to_numpy()
    for year in whole[FEWEST_BESIDE : 1 - FEWEST_BESIDE]:
        reach = (whole >= year - JUMP_REACH) & (whole < year + JUMP_REACH)
        near, after = whole[reach], whole[reach] >= year
        if len(near) < FEWEST_YEARS or min(after.sum(), (~after).sum()) < FEWEST_BESIDE:
            continue
        design = np.column_stack([np.ones(len(near)), near - year, after])
        line, squares = np.linalg.lstsq(design, means.to_numpy()[reach])[:2]
        variance = squares.sum() / (len(near) - 3) * np.linalg.inv(design.T @ design)[2, 2]
        score = abs(line[2]) / max(np.sqrt(variance), 1e-6)
        if abs(line[2]) >= SMALLEST_JUMP and score > best:
            best, found = score, (year, near[~after][-1], line)
    if found is None:
        return None
    year, before, (level, slope, size) = found
    # The day that best parts the two levels, in the years on either side of the step.
    rows = np.flatnonzero((years >= before) & (years < year + 1) & np.isfinite(daily))
    progress = (daily[rows] - level - slope * (years[rows] - year - 0.5)) / size
    return Jump(int(rows[np.cumsum(progress - 0.5).argmin()]), float(size))


def _recent_mean(daily: np.ndarray) -> float:
    last = np.flatnonzero(np.isfinite(daily))[-1] + 1
    return float(np.nanmean(daily[max(last - RECENT_YEARS * HOURS_A_YEAR // 24, 0) : last]))
