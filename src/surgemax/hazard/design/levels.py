"""Levels that allow for the uncertainty of both the fit and the rise (Buchanan and others 2016)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from surgemax.extremes import gev
from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.hazard.design.projection import LIKELY, Scenario

SCORES = np.linspace(-5, 5, 101)  # of the rise, which is averaged over with normal weights
WEIGHTS = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()
HEIGHTS = np.sinh(np.concatenate([np.arange(-4, 4, 0.04), np.arange(4, 14, 0.1)]))  # standard units
HALVINGS = 18  # of the bracket about a level, which is as wide as the rise's range
STEP_YEARS = 5
TAIL = 0.025  # on each side of an interval
KNOTS = np.array([1, ndtri(1 - TAIL), 3.2])  # normal scores at which a level's posterior is solved
YEARLY = 1 - np.exp(-1)  # the chance of a level that is passed once a year on average
DESIGN_COLUMNS = ["scenario", "start", "end", "period", "level", "allowance"]
FUTURE_COLUMNS = [
    *("scenario", "year", "rise", "rise_low", "rise_high"),
    *("period", "level", "chance_of_todays", "low", "high"),
]


@dataclass(frozen=True)
class Hazard:
    """The predictive chance that a year's highest water passes a height above mean level."""

    heights: np.ndarray
    log_chances: np.ndarray
    fit: BayesFit | None = None
    own_heights: Mapping[float, float] = field(default_factory=dict)  # by period

    @classmethod
    def of(cls, fit: BayesFit, periods: Sequence[float]) -> "Hazard":
        """Tabulate the fit, at heights that do not depend on the periods."""
        heights = fit.origin + fit.unit * HEIGHTS
        log_chances = np.log(np.maximum(fit.chance_of_passing(heights), 1e-300))
        own = dict(zip(periods, fit.predictive_level(periods), strict=True))
        return cls(heights, log_chances, fit, own)

    def exact_at(self, period: float) -> "Hazard":
        """The table with this one period's own level in it, so that no rise gives just that."""
        if (height := self.own_heights.get(period)) is None:
            return self
        row, log_chance = np.searchsorted(self.heights, height), np.log(gev.chance_of(period))
        return Hazard(
            np.insert(self.heights, row, height), np.insert(self.log_chances, row, log_chance)
        )

    def chance(self, level: np.ndarray, mean_levels: np.ndarray) -> np.ndarray:
        """Of passing each level, given mean levels shaped (levels, years, scores)."""
        heights = level[:, None, None] - mean_levels
        return (np.exp(np.interp(heights, self.heights, self.log_chances)) @ WEIGHTS).mean(axis=1)

    def level(self, period: float, mean_levels: np.ndarray) -> np.ndarray:
        """The levels whose chance, averaged over the years, is that of `period`."""
        return self.exact_at(period).passed_with(float(gev.chance_of(period)), mean_levels)

    def passed_with(self, chance: float, mean_levels: np.ndarray) -> np.ndarray:
        """The levels that have this chance, averaged over the years."""
        height = np.interp(-np.log(chance), -self.log_chances, self.heights)
        low, high = height + mean_levels.min(axis=(1, 2)), height + mean_levels.max(axis=(1, 2))
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            too_low = self.chance(middle, mean_levels) > chance
            low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
        return (low + high) / 2


def _posterior_of_level(fit: BayesFit, period: float) -> Hazard:
    """The chance that the period's true level is above each height.

    Its quantiles are smooth in the normal score, once a heavy tail is drawn in by asinh.
    """
    median = fit.return_level(period)
    lows, highs = np.transpose([fit.interval(period, 2 * ndtr(knot) - 1) for knot in KNOTS])
    unit, knots = (highs[0] - lows[0]) / 2, np.concatenate([-KNOTS, [0], KNOTS])
    drawn_in = np.arcsinh((np.concatenate([lows, [median], highs]) - median) / unit)
    scores = np.union1d(knots, np.arange(-3.15, 3.2, 0.1))
    between = np.polyval(np.polyfit(knots, drawn_in, len(knots) - 1), scores)
    heights = median + unit * np.sinh(np.maximum.accumulate(between))
    return Hazard(heights, np.log(ndtr(-scores)))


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
    also: Sequence[int] = (),
) -> pd.DataFrame:
    """The own levels of every fifth year, and `also` of these, and each one's chance of `todays`.

    `low` and `high` hold the year's true level with 95%, the fit and the rise being independent.
    """
    tables, fit = [], hazard.fit
    posteriors = {period: _posterior_of_level(fit, period) for period in todays} if fit else {}
    for name, scenario in scenarios.items():
        years = np.arange(first_year, int(scenario.years[-1]) + 1)
        years = np.union1d(years[years % STEP_YEARS == 0], [*years[[0, -1]], *also])
        mean_levels = base + scenario.rise(years, SCORES)[:, None]
        rises = scenario.rise(years, ndtri([0.5, *LIKELY])).T
        for period, today in todays.items():
            chances = hazard.exact_at(period).chance(np.full(len(years), today), mean_levels)
            limits = [
                posteriors[period].passed_with(chance, mean_levels) if fit else np.nan
                for chance in (1 - TAIL, TAIL)
            ]
            level = hazard.level(period, mean_levels)
            cells = name, years, *rises, period, level, chances, *limits
            tables.append(pd.DataFrame(dict(zip(FUTURE_COLUMNS, cells, strict=True))))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=FUTURE_COLUMNS)


def year_of_yearly(hazard: Hazard, base: float, scenario: Scenario, level: float) -> int | None:
    """The first year in which `level` is passed once a year on average, if any is."""
    years = np.arange(int(np.ceil(scenario.years[0])), int(scenario.years[-1]) + 1)
    chances = hazard.chance(
        np.full(len(years), level), base + scenario.rise(years, SCORES)[:, None]
    )
    return next(iter(years[chances >= YEARLY].tolist()), None)
