"""A basin's own seiche, which for a few days can pass for a tide at the wrong time."""

import numpy as np
from scipy.ndimage import maximum_filter1d, median_filter

SEGMENT_HOURS = 720
PERIODS = (8, 40)  # hours; beyond these a seiche looks nothing like a tide
# Cycles a day at which any record's residual holds left-over tide.
TIDAL_BANDS = ((0.82, 1.08), (1.8, 2.1), (2.78, 3.1))
PEAK_BINS, BACKGROUND_BINS = 11, 31
MIN_PEAK = 4  # times the power at the frequencies around
WANDER = (0.95, 1, 1.05)  # a seiche's period varies from storm to storm


def seiche_periods(residual: np.ndarray) -> np.ndarray:
    """The periods, in hours, of the basin's seiches. `residual` is 0 in gaps."""
    months = residual[: len(residual) // SEGMENT_HOURS * SEGMENT_HOURS].reshape(-1, SEGMENT_HOURS)
    months = months[np.count_nonzero(months, axis=1) > 0.9 * SEGMENT_HOURS]
    if len(months) < 12:
        return np.empty(0)
    power = np.mean(np.abs(np.fft.rfft(months * np.hanning(SEGMENT_HOURS))) ** 2, axis=0)
    daily = 24 * np.fft.rfftfreq(SEGMENT_HOURS)
    rings = _not_tidal(daily) & (daily >= 24 / PERIODS[1]) & (daily <= 24 / PERIODS[0])
    rings &= power == maximum_filter1d(power, PEAK_BINS)
    rings &= power >= MIN_PEAK * median_filter(power, BACKGROUND_BINS)
    return np.outer(24 / daily[rings], WANDER).ravel()


def explained_by_seiche(residual: np.ndarray, seen: np.ndarray, periods: np.ndarray) -> float:
    """The sum of squares that a swelling and fading wave of one of the periods explains."""
    hours = np.flatnonzero(seen)
    envelope = np.vander(hours / len(seen), 4)
    waves = (np.exp(2j * np.pi * hours / period)[:, None] * envelope for period in periods)
    designs = (np.hstack([wave.real, wave.imag]) for wave in waves)
    fits = (x @ np.linalg.lstsq(x, residual[seen])[0] for x in designs)
    return max((float(wave @ wave) for wave in fits), default=0.0)


def own_period(residual: np.ndarray, seen: np.ndarray) -> np.ndarray:
    """The strongest period of a few days' residual, unless that is a tide's."""
    daily = np.linspace(24 / PERIODS[1], 24 / PERIODS[0], 241)
    waves = np.exp(2j * np.pi * np.outer(daily, np.flatnonzero(seen)) / 24)
    strongest = daily[[np.abs(waves @ residual[seen]).argmax()]]
    return 24 / strongest[_not_tidal(strongest)]


def _not_tidal(daily: np.ndarray) -> np.ndarray:
    return np.all([(daily < low) | (daily > high) for low, high in TIDAL_BANDS], axis=0)
