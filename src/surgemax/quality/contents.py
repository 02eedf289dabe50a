"""What a series seems to hold: sea level, surges alone, or something that is no sea at all."""

from typing import Literal

import numpy as np
import pandas as pd

from surgemax.tides.harmonics import Harmonics

Contents = Literal["water", "surge", "rainfall", "flow"]

M2_HOURS, BLOCK_HOURS = 12.4206012, 360
# Amplitudes in metres. Even Stockholm has 10 mm of M2, and no real tide is smaller than what a
# poor prediction leaves around that period.
FAINTEST_M2, FAINTEST_O1 = 0.004, 0.015
NEAR_ZERO = (0.1, 0.25)  # m; within these, the mean may be as large as the standard deviation
DRY_SHARE = 0.3  # of the values, at the very lowest
WIDEST_LAKE, FLASHY = 3.0, 2.0  # a standard deviation in metres; a skewness


def seems_to_hold(hourly: pd.DataFrame, harmonics: Harmonics) -> Contents:
    """Judge `decompose`'s table. A lake, or a sea with hardly any tide, is `water`."""
    level = hourly["level"].dropna()
    if has_tide(hourly, harmonics):
        return "water"
    if (level == level.min()).mean() >= DRY_SHARE:
        return "rainfall"
    if level.min() >= 0 and (level.std() > WIDEST_LAKE or level.skew() > FLASHY):
        return "flow"
    return "surge" if abs(level.mean()) <= np.clip(level.std(), *NEAR_ZERO) else "water"


def has_tide(hourly: pd.DataFrame, harmonics: Harmonics) -> bool:
    """Whether the Moon's tides stand out from the noise. The Sun's show in any weather record."""
    amplitude = dict(zip(harmonics.names, harmonics.amplitude.tolist(), strict=True))
    m2, o1 = amplitude.get("M2", 0.0), amplitude.get("O1", 0.0)
    if m2 < FAINTEST_M2 and o1 < FAINTEST_O1:
        return False
    surge = (hourly["level"] - hourly["mean_level"] - hourly["tide"]).to_numpy()
    blocks = np.append(surge, np.full(-len(surge) % BLOCK_HOURS, np.nan)).reshape(-1, BLOCK_HOURS)
    count = np.isfinite(blocks).sum(axis=1)
    full = count >= count.max() / 2
    angle = 2 * np.pi * np.arange(BLOCK_HOURS) / M2_HOURS
    waves = np.nan_to_num(blocks[full]) @ np.column_stack([np.cos(angle), np.sin(angle)])
    noise = 2 * np.hypot(*waves.T) / count[full]
    return bool(max(m2, o1 / 2) > np.sqrt(np.mean(np.minimum(noise, np.quantile(noise, 0.9)) ** 2)))
