"""A record's surge, and the size of its usual storms, in which the detectors state their limits."""

from dataclasses import dataclass

import numpy as np

from surgemax.quality.steps import YEAR_VALUES

STORM_QUANTILE = 0.999  # nine hours a year, so that a few spikes do not set it
MIN_STORM = 0.15  # m
MIN_PARTS = 5  # so that one fault cannot set a short record's storm size
BRIEF_GAP_HOURS = 3  # values this far apart are consecutive, as in a three-hourly record


@dataclass(frozen=True)
class Sea:
    """Hourly surge, NaN in gaps and where already removed, and the predicted tide."""

    surge: np.ndarray
    tide: np.ndarray
    storm: float  # the surge of an ordinary year's worst storm, m

    def observed(self, rows: slice) -> np.ndarray:
        """Those of the rows that hold a value."""
        return rows.start + np.flatnonzero(np.isfinite(self.surge[rows]))

    def median(self, rows: slice) -> float:
        """The median surge in the rows; 0, its usual value, if they are all gaps."""
        values = self.surge[self.observed(rows)]
        return float(np.median(values)) if len(values) else 0.0


def storm_size(surge: np.ndarray) -> float:
    """The surge of an ordinary year's worst storm, which faults and hurricanes hardly move."""
    return max(MIN_STORM, float(np.median(yearly_highs(surge[np.isfinite(surge)]))))


def rough_weather(sizes: np.ndarray) -> float:
    """What the jumps or swings of a record reach in the storms of a quiet year.

    A bay with seiches after every gale makes shapes that would be faults on an ocean island.
    """
    return float(np.quantile(yearly_highs(sizes), 0.25))


def yearly_highs(values: np.ndarray) -> np.ndarray:
    """Per year's worth of values, the one that only a thousandth of them exceed."""
    parts = max(len(values) // YEAR_VALUES, MIN_PARTS)
    if len(values) < parts:
        return np.zeros(1)
    years = values[: len(values) // parts * parts].reshape(parts, -1)
    rank = int(STORM_QUANTILE * years.shape[1])
    return np.partition(years, rank, axis=1)[:, rank]


def running_mean(values: np.ndarray, hours: int) -> np.ndarray:
    """The centred mean of a short stretch; NaN where under a quarter of the window is observed."""
    seen, window = np.isfinite(values), np.ones(hours)
    total, count = (
        np.convolve(part, window)[hours // 2 :][: len(values)]
        for part in (np.where(seen, values, 0.0), seen)
    )
    return total / np.where(4 * count >= hours, count, np.nan)
