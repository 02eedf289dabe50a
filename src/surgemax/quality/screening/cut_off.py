"""Cut-off storms: annual maxima that are only lower bounds, because the record broke off."""

import numpy as np
import pandas as pd

from surgemax.quality.screening.sea import BRIEF_GAP_HOURS, Sea, storm_size

MIN_GAP_HOURS = 3  # missing in a row; and more than twice the spacing of the values before
NEAR_HOURS = 6
TIDE_HOURS = 13
BUILD_UP_HOURS = 24
MIN_SEEN = 0.6  # of the values due in that time
CEILING_REACH = np.timedelta64(3, "h")
FEWEST_EXACT = 5  # maxima
NEW_YEAR_HOURS = 12  # files end at midnight in any time zone
# In an ordinary year's worst storms. A gauge often reads high as it starts again.
MIN_SURGE_AT_STOP, MIN_SURGE_AT_RESTART = 1.2, 2.0
# Shares of the storm's highest surge:
UNABATED = 0.85  # left at the gap's edge
MIN_RECENT = 0.5  # the mean of the hours before it, which a faulty last value lacks
MIN_RISE = 0.3  # gained in the day before it, which a high season lacks
MAX_TROUGH = 0.3  # below zero in that day, as a mistimed tide would be
HEADROOM = 0.25  # what the surge might yet have gained


def cut_off(hourly: pd.DataFrame, maxima: pd.DataFrame) -> np.ndarray:
    """Per row of `maxima`, whether the record breaks off for hours at or near that maximum.

    The maxima may be of residual surge, skew surge or water level above mean level. A storm must be
    seen to build up to the gap, and not to abate.
    """
    times = hourly["time"].to_numpy("datetime64[s]")
    tide = hourly["tide"].to_numpy()
    surge = (hourly["level"] - hourly["mean_level"]).to_numpy() - tide
    storm = storm_size(surge)
    # A record that resumes on a storm's way down is the same case with time reversed.
    forwards = Sea(surge, tide, MIN_SURGE_AT_STOP * storm)
    backwards = Sea(surge[::-1], tide[::-1], MIN_SURGE_AT_RESTART * storm)
    peaks = np.searchsorted(times, maxima["time"].to_numpy("datetime64[s]"))
    of_surge = np.allclose(surge[peaks], maxima["maximum"])
    return np.array(
        [
            _breaks_off(forwards, times, peak, of_surge)
            or _breaks_off(backwards, times[::-1], len(times) - 1 - peak, of_surge)
            for peak in peaks.tolist()
        ],
        dtype=bool,
    )


def with_cut_off(hourly: pd.DataFrame, maxima: pd.DataFrame) -> pd.DataFrame:
    """The maxima with `cut_off`, which includes those `at_ceiling` if the sensor has one.

    Bounds alone cannot be fitted. If too little else is left they stand, and the verdict says so.
    """
    broken = cut_off(hourly, maxima)
    if "clipped" not in hourly:
        return maxima.assign(cut_off=broken)
    touches, times = hourly["time"][hourly["clipped"]].to_numpy(), maxima["time"].to_numpy()
    before = touches.searchsorted(times - CEILING_REACH)
    at_ceiling = touches.searchsorted(times + CEILING_REACH, "right") > before
    bounds = broken | at_ceiling
    return maxima.assign(
        cut_off=bounds if (~bounds).sum() >= FEWEST_EXACT else broken, at_ceiling=at_ceiling
    )


def broke_off(maxima: pd.DataFrame) -> pd.Series:
    """Which maxima are of a storm that was itself cut off, and not bounds for a missed cyclone."""
    return maxima["cut_off"] & np.logical_not(maxima.get("missed_cyclone", False))


def _breaks_off(sea: Sea, times: np.ndarray, peak: int, of_surge: bool) -> bool:
    """The other maxima are at high water, which can be a whole tide before the surge's peak."""
    gap = _gap_after(sea, peak, NEAR_HOURS if of_surge else TIDE_HOURS)
    if gap is None or _is_new_year(times[gap.start - 1]):
        return False
    rows = sea.observed(slice(max(gap.start - BUILD_UP_HOURS, 0), gap.start))
    before = sea.surge[rows]
    top = before[rows >= peak - NEAR_HOURS].max()
    if (
        top < sea.storm
        or before[-1] < UNABATED * top
        or before[rows >= gap.start - NEAR_HOURS].mean() < MIN_RECENT * top
        or not -MAX_TROUGH * top <= before.min() <= (1 - MIN_RISE) * top
    ):
        return False
    if of_surge:
        return True
    unseen = sea.tide[gap][:TIDE_HOURS].max(initial=sea.tide[rows[-1]]) + (1 + HEADROOM) * top
    return bool(unseen >= np.max(before + sea.tide[rows]))


def _gap_after(sea: Sea, peak: int, within_hours: int) -> slice | None:
    """The first gap that is long for this part of the record. Its end counts as one."""
    horizon = peak + within_hours + 2 * TIDE_HOURS
    rows = sea.observed(slice(max(peak - BUILD_UP_HOURS, 0), horizon))
    spacing = np.diff(rows, append=horizon)
    usual = np.median(spacing) if len(rows) else np.inf
    if usual > BRIEF_GAP_HOURS or usual * (rows <= peak).sum() < MIN_SEEN * BUILD_UP_HOURS:
        return None
    long = spacing > max(MIN_GAP_HOURS, 2 * usual)
    found = np.flatnonzero(long & (rows >= peak) & (rows <= peak + within_hours))
    return slice(rows[found[0]] + 1, rows[found[0]] + spacing[found[0]]) if len(found) else None


def _is_new_year(time: np.datetime64) -> bool:
    margin = np.timedelta64(NEW_YEAR_HOURS, "h")
    return bool((time - margin).astype("datetime64[Y]") != (time + margin).astype("datetime64[Y]"))
