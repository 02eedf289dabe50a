"""The peaks of separate storms over a threshold, and how long they were watched for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.extremes.maxima import row_hours

TYPICAL_STORM_HOURS = 6  # over the threshold; only used to choose one


@dataclass(frozen=True)
class Peaks:
    """Each storm's highest value over `threshold`, in so many `years` of watching."""

    threshold: float
    values: np.ndarray
    cut_off: np.ndarray  # which values are lower bounds
    years: float


@dataclass(frozen=True)
class Storms:
    """The observed rows of a series, ready to be declustered at any threshold.

    A storm starts where a value is over the threshold and none in the separation before it was.
    """

    times: np.ndarray
    values: np.ndarray
    before: np.ndarray  # the highest value within the separation before each row
    until_next: np.ndarray  # rows from each to the next that was observed
    step: float  # hours a row

    @classmethod
    def of(cls, times: np.ndarray, values: np.ndarray, separation: float) -> "Storms":
        """From a row per hour or tidal cycle, NaN in gaps. `separation` is in hours."""
        rows = np.flatnonzero(np.isfinite(values))
        window = pd.Series(values[rows], times[rows]).rolling(
            pd.Timedelta(seconds=round(3600 * separation)), closed="left"
        )
        before = window.max().fillna(-np.inf).to_numpy()
        until_next = np.diff(rows, append=rows[-1:] + 1)
        return cls(times[rows], values[rows], before, until_next, row_hours(times))

    def take(self, rows: np.ndarray) -> "Storms":
        """Some of the rows, such as those of chosen years."""
        return Storms(
            self.times[rows], self.values[rows], self.before[rows], self.until_next[rows], self.step
        )

    def thresholds(self, per_year: ArrayLike) -> np.ndarray:
        """The highest thresholds that so many storms a year pass, or else as many as any does."""
        rising = self.values > self.before
        tops, bottoms = np.sort(self.values[rising]), np.sort(self.before[rising])
        candidates = np.append(tops, np.nextafter(tops[0], -np.inf))
        candidates = np.sort(np.append(candidates, bottoms[np.isfinite(bottoms)]))[::-1]
        storms = np.searchsorted(bottoms, candidates, "right")
        storms = np.maximum.accumulate(storms - np.searchsorted(tops, candidates, "right"))
        years = self.years_watched(np.array([max(TYPICAL_STORM_HOURS / self.step, 1)]))
        wanted = np.minimum(np.round(np.multiply(per_year, years)), storms[-1])
        return candidates[np.searchsorted(storms, wanted)]

    def peaks(self, threshold: float, cut_off: ArrayLike = ()) -> Peaks:
        """The storms over `threshold`. One that holds a time in `cut_off` is a lower bound."""
        over = np.flatnonzero(self.values > threshold)
        if not len(over):
            return Peaks(threshold, np.empty(0), np.empty(0, bool), self.years_watched(np.ones(1)))
        starts = np.union1d(0, np.flatnonzero(self.before[over] <= threshold))
        broken = np.isin(self.times[over], np.asarray(cut_off, dtype=self.times.dtype))
        return Peaks(
            threshold,
            np.maximum.reduceat(self.values[over], starts),
            np.logical_or.reduceat(broken, starts),
            self.years_watched(np.diff(starts, append=len(over))),
        )

    def years_watched(self, durations: np.ndarray) -> float:
        """The time in which storms that stay over the threshold for so many rows would be seen.

        A gap shorter than a storm cannot hide it. Counting such gaps as lost time would overstate
        the rate by a third where a quarter of the hours are missing singly.
        """
        strides, count = self._strides
        seen_rows = np.minimum(strides, durations[:, None]) @ count
        return float(self.step / HOURS_A_YEAR / np.mean(1 / seen_rows))

    @cached_property
    def _strides(self) -> tuple[np.ndarray, np.ndarray]:
        count = np.bincount(self.until_next)
        return np.flatnonzero(count), count[count > 0]
