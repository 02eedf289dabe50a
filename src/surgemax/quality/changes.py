"""Lasting changes in what a gauge measures, as after a barrier, a dam or a move."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.special import bdtr

from surgemax.quality.fault import robust_sd
from surgemax.quality.steps import YEAR_VALUES
from surgemax.tides.surge import high_waters

FEWEST_YEARS = 5  # on either side of a change
# Closures: among the highest tides, high waters that fail to come.
HIGHEST_A_YEAR, EBB_HOURS = 3, 6
SHORTFALL, SHORTFALL_SDS = 0.2, 8  # m, and of its usual size
CLOSED_YEARS, CLOSED_SHARE = 5, 0.15  # at least so many years, and such a share of those tides
# Peaks that all but stop, or start:
PEAKS_A_YEAR, STORM_HOURS = (0.5, 1, 2, 4), 145
RARER, CHANCE = 0.1, 1e-5  # El Nino and the nodal tide bunch the peaks, hence odds this long
TIDE_CHANGE, TIDE_CHANGE_METRES = 0.1, 0.04  # of the tide; and of its root mean square


class Change(NamedTuple):
    """From `year` on, something is `after` that used to be `before`."""

    year: int
    before: float
    after: float


def find_closures(years: np.ndarray, height: np.ndarray, tide: np.ndarray) -> Change | None:
    """When the highest tides began to be cut short, with the share of them before and after.

    A fault also loses high waters, but at any height and seldom year after year.
    """
    surge, highs = height - tide, high_waters(tide)[0]
    highs = highs[(highs >= EBB_HOURS) & (highs < len(tide) - EBB_HOURS)]
    around = (surge[highs - EBB_HOURS] + surge[highs + EBB_HOURS]) / 2
    shortfall = around - (surge[highs - 1] + surge[highs] + surge[highs + 1]) / 3
    expected = np.where(np.isfinite(shortfall), tide[highs] + around, -np.inf)
    top = np.sort(np.argsort(-expected)[: HIGHEST_A_YEAR * np.isfinite(surge).sum() // YEAR_VALUES])
    closed = shortfall[top] > max(SHORTFALL, SHORTFALL_SDS * robust_sd(shortfall))
    when = years[highs[top]]
    for year in np.unique(when[closed]).tolist():
        since = when >= year
        before, after = closed[~since].sum() / max((~since).sum(), 1), closed[since].mean()
        closed_years = len(np.unique(when[since & closed]))
        regular = closed_years >= max(CLOSED_YEARS, len(np.unique(when[since])) / 3)
        if regular and after >= CLOSED_SHARE and before <= after / 5:
            return Change(year, float(before), float(after))
    return None


def find_change_in_peaks(years: np.ndarray, values: np.ndarray) -> Change | None:
    """When the highest separate peaks became ten times rarer or commoner, with their rates."""
    filled, index = np.nan_to_num(values, nan=-np.inf), years - years[0]
    peaks = np.flatnonzero((filled == maximum_filter1d(filled, STORM_HOURS)) & np.isfinite(filled))
    peaks = peaks[np.diff(peaks, prepend=-STORM_HOURS) > STORM_HOURS // 2]  # ties
    peaks = peaks[np.argsort(-filled[peaks])]
    watched = np.cumsum(np.bincount(index, np.isfinite(values)))
    watched = watched / np.diff(watched, prepend=0).max()
    total = watched[-1]
    splits = np.flatnonzero((watched >= FEWEST_YEARS) & (watched <= total - FEWEST_YEARS))
    best, found, spans = CHANCE, None, np.array([watched[splits], total - watched[splits]])
    for rate in PEAKS_A_YEAR if len(splits) else ():
        by_year = np.bincount(index[peaks[: int(rate * total)]], minlength=len(watched))
        passed = np.cumsum(np.minimum(by_year, int(2 * rate + 1)))  # one odd year proves nothing
        counts = np.array([passed[splits], passed[-1] - passed[splits]])
        rates = counts / spans
        chance = np.where(rates <= RARER * rates[::-1], bdtr(counts, passed[-1], spans / total), 1)
        if chance.min() < best:
            best, at = chance.min(), chance.min(axis=0).argmin()
            found = Change(int(years[0] + splits[at] + 1), *rates[:, at].tolist())
    return found


def find_change_in_tide(years: np.ndarray, height: np.ndarray, tide: np.ndarray) -> Change | None:
    """When the tide grew or shrank for good, with its size against the fitted one."""
    seen = np.isfinite(height)
    index, height = (years - years[0])[seen], height[seen]
    tide = tide[seen] - tide[seen].mean()
    count, product, square = (np.bincount(index, part) for part in (None, height * tide, tide**2))
    whole = np.flatnonzero((count >= count.max() / 4) & (square > 0))
    gains = product[whole] / square[whole]

    def misfit(split: int) -> float:
        return sum(np.abs(side - np.median(side)).sum() for side in np.split(gains, [split]))

    if len(gains) < 2 * FEWEST_YEARS:
        return None
    split = min(range(FEWEST_YEARS - 2, len(gains) - FEWEST_YEARS + 3), key=misfit)
    before, after = (float(np.median(side)) for side in np.split(gains, [split]))
    step = abs(after - before)
    clear = step >= TIDE_CHANGE and step * tide.std() >= TIDE_CHANGE_METRES
    if clear and step >= 4 * misfit(split) / len(gains):
        return Change(int(years[0] + whole[split]), before, after)
    return None
