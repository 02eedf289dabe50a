"""Levels that allow for the uncertainty of both the fit and the rise (Buchanan and others 2016)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.hazard.design.projection import LIKELY, Scenario

SCORES = np.linspace(-5, 5, 101)  # of the rise, which is averaged over with normal weights
WEIGHTS = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()
HEIGHTS = np.sinh(np.concatenate([np.arange(-4, 4, 0.04), np.arange(4, 14, 0.1)]))  # standard units
HALVINGS = 18  # of the bracket about a level, which is as wide as the rise's range
STEP_YEARS = 5
YEARLY = 1 - np.exp(-1)  # the chance of a level that is passed once a year on average
DESIGN_COLUMNS = ["scenario", "start", "end", "period", "level", "allowance"]
FUTURE_COLUMNS = [
    *("scenario", "year", "rise", "rise_low", "rise_high"),
    *("period", "level", "chance_of_todays"),
]


@dataclass(frozen=True)
class Hazard:
    """The predictive chance that a year's highest water passes a height above mean level."""

    heights: np.ndarray
    log_chances: np.ndarray

    @classmethod
    def of(cls, fit: BayesFit, periods: Sequence[int]) -> "Hazard":
        """Tabulate the fit, and exactly so at the periods' own levels."""
        heights = np.union1d(fit.origin + fit.unit * HEIGHTS, fit.predictive_level(periods))
        return cls(heights, np.log(np.maximum(fit.chance_of_passing(heights), 1e-300)))

    def chance(self, level: np.ndarray, mean_levels: np.ndarray) -> np.ndarray:
        """Of passing each level, given mean levels shaped (levels, years, scores)."""
        heights = level[:, None, None] - mean_levels
        return (np.exp(np.interp(heights, self.heights, self.log_chances)) @ WEIGHTS).mean(axis=1)

    def level(self, period: float, mean_levels: np.ndarray) -> np.ndarray:
        """The levels whose chance, averaged over the years, is one in `period`."""
        height = np.interp(np.log(period), -self.log_chances, self.heights)
        low, high = height + mean_levels.min(axis=(1, 2)), height + mean_levels.max(axis=(1, 2))
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            too_low = self.chance(middle, mean_levels) > 1 / period
            low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
        return (low + high) / 2


def design_levels(
    hazard: Hazard,
    base: float,
    scenarios: Mapping[str, Scenario],
    life: tuple[int, int],
    todays: Mapping[int, float],
) -> pd.DataFrame:
    """`base` is the mean level of no rise, and `todays` are the predictive levels by period."""
    rows = []
    for name, scenario in scenarios.items():
        mean_levels = base + scenario.rise(np.arange(life[0], life[1] + 1), SCORES)
        for period, today in todays.items():
            level = float(hazard.level(period, mean_levels[None])[0])
            rows.append((name, *life, period, level, level - today))
    return pd.DataFrame(rows, columns=DESIGN_COLUMNS)


def future_levels(
    hazard: Hazard,
    base: float,
    scenarios: Mapping[str, Scenario],
    first_year: int,
    todays: Mapping[int, float],
) -> pd.DataFrame:
    """Every fifth year's own levels to the projection's end, and its chance of passing today's."""
    tables = []
    for name, scenario in scenarios.items():
        years = np.arange(first_year, int(scenario.years[-1]) + 1)
        years = np.union1d(years[years % STEP_YEARS == 0], years[[0, -1]])
        mean_levels = base + scenario.rise(years, SCORES)[:, None]
        rises = scenario.rise(years, ndtri([0.5, *LIKELY])).T
        for period, today in todays.items():
            chances = hazard.chance(np.full(len(years), today), mean_levels)
            cells = name, years, *rises, period, hazard.level(period, mean_levels), chances
            tables.append(pd.DataFrame(dict(zip(FUTURE_COLUMNS, cells, strict=True))))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=FUTURE_COLUMNS)


def year_of_yearly(hazard: Hazard, base: float, scenario: Scenario, level: float) -> int | None:
    """The first year in which `level` is passed once a year on average, if any is."""
    years = np.arange(int(np.ceil(scenario.years[0])), int(scenario.years[-1]) + 1)
    chances = hazard.chance(
        np.full(len(years), level), base + scenario.rise(years, SCORES)[:, None]
    )
    return next(iter(years[chances >= YEARLY].tolist()), None)
