"""An upside-down series, such as the distance from a sensor down to the water.

Two signs tell. Storms raise nearly every sea further than they lower it. And the fortnightly tide,
Mf, keeps close to the Moon's pull on it, so its phase is known from the latitude alone.
"""

import math
from typing import NamedTuple

import numpy as np

from surgemax.quality.steps import YEAR_VALUES
from surgemax.tides.harmonics import Harmonics

EQUATOR_MF = 0.0145  # m, the equilibrium amplitude on an elastic Earth
SMALLEST_MF = 0.005  # it vanishes near 35 degrees
MF_SHARE, MF_SDS = 0.4, 3  # of the equilibrium tide; and standard errors
NEIGHBOUR_DAYS = (11, 18)  # the periods whose noise Mf shares
GREATEST = 3


class Asymmetry(NamedTuple):
    """The yearly lowest surges over the highest, and the same as a t statistic."""

    ratio: float
    score: float


def asymmetry(fast_surge: np.ndarray) -> Asymmetry:
    """Of a surge less its slow changes. Ordinary years and the greatest storms weigh alike."""
    values = fast_surge[np.isfinite(fast_surge)]
    years = values[: len(values) // YEAR_VALUES * YEAR_VALUES].reshape(-1, YEAR_VALUES)
    if len(years) <= GREATEST:
        return Asymmetry(1.0, 0.0)
    lows, highs = np.maximum([-years.min(axis=1), years.max(axis=1)], 1e-6)
    logs = np.log(lows / highs)
    greatest = np.sort(lows)[-GREATEST:].sum() / np.sort(highs)[-GREATEST:].sum()
    score = logs.mean() * math.sqrt(len(logs)) / max(logs.std(ddof=1), 1e-6)
    return Asymmetry(math.sqrt(math.exp(logs.mean()) * greatest), float(score))


def fortnightly_sign(harmonics: Harmonics, latitude: float | None, daily_surge: np.ndarray) -> int:
    """1 if Mf is the right way up, -1 if it is upside down, and 0 if it cannot tell."""
    if latitude is None or not {"MF", "MSF"} <= set(harmonics.names):
        return 0
    mf, msf = map(harmonics.names.index, ("MF", "MSF"))
    expected = EQUATOR_MF * (1 - 3 * math.sin(math.radians(latitude)) ** 2)
    # In shallow water spring tides raise the mean level, which shows as MSf and spills into Mf.
    if abs(expected) < SMALLEST_MF or harmonics.amplitude[msf] > harmonics.amplitude[mf]:
        return 0
    found = harmonics.amplitude[mf] * math.cos(math.radians(harmonics.phase[mf]))
    seen = np.isfinite(daily_surge)
    waves = 2 * np.abs(np.fft.rfft(np.where(seen, daily_surge, 0))) / seen.sum()
    near = waves[len(seen) // NEIGHBOUR_DAYS[1] : len(seen) // NEIGHBOUR_DAYS[0] + 1]
    error = math.sqrt(np.mean(near**2) / 2)
    clear = abs(found) >= max(MF_SHARE * abs(expected), MF_SDS * error)
    return int(np.sign(found * expected)) if clear else 0
