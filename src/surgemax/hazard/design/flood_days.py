"""The days a year on which the water passes a threshold: as counted, and under a rising sea."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.errors import SurgemaxError
from surgemax.common.lengths import METRES_IN
from surgemax.hazard.design.levels import SCORES, WEIGHTS, YEARLY, Hazard
from surgemax.hazard.design.projection import Scenario
from surgemax.hazard.water.mean_curve import datum_shifts, mean_curve
from surgemax.hazard.water.tidal_datums import EPOCH_YEARS

COLUMNS = ["threshold", "scenario", "year", "counted", "days", "chance", "level"]
OBSERVED = "observed"  # the scenario of the past
DAYS_A_YEAR = HOURS_A_YEAR / 24
LEAST_SHARE = 0.25  # of a year's days; a count from fewer is not scaled up
OUT_OF_REACH = 3.0  # metres over the highest water on record


@dataclass(frozen=True)
class DailyHighs:
    """Each UTC day's highest level, for the days that have any, on the record's latest datum."""

    years: np.ndarray
    levels: np.ndarray
    mean_levels: np.ndarray
    watched: np.ndarray  # the gauge worked within an hour of the day's highest tide

    @classmethod
    def of(cls, hourly: pd.DataFrame) -> "DailyHighs":
        """From the water level's record."""
        start, mean = hourly["time"].to_numpy()[0], hourly["mean_level"].to_numpy()
        midnight = start.astype("datetime64[D]")
        before = int((start - midnight) // np.timedelta64(1, "h"))

        def by_day(values: np.ndarray, fill: float) -> np.ndarray:
            ends = before, -(before + len(values)) % 24
            return np.pad(values, ends, constant_values=fill).reshape(-1, 24)

        shifts = datum_shifts(mean) + mean_curve(hourly).shifts[0]
        levels = by_day(hourly["level"].to_numpy() - shifts, np.nan)
        highs, days = np.fmax.reduce(levels, axis=1), np.arange(len(levels))
        crests = by_day(hourly["tide"].to_numpy(), -np.inf).argmax(axis=1)
        near = levels[days, np.clip(crests, 1, 22) + np.array([[-1], [0], [1]])]
        noons = np.clip(24 * days + 12 - before, 0, len(mean) - 1)
        years = 1970 + (midnight + days).astype("datetime64[Y]").astype(int)
        columns = years, highs, mean[noons] - shifts[noons], np.isfinite(near).any(axis=0)
        return cls(*(column[np.isfinite(highs)] for column in columns))

    def recent_heights(self) -> np.ndarray:
        """The last 19 years' worth of watched days, above their mean level, in rising order."""
        heights = (self.levels - self.mean_levels)[self.watched]
        return np.sort(heights[-round(EPOCH_YEARS * DAYS_A_YEAR) :])


def check_thresholds(
    daily: DailyHighs, thresholds: Mapping[str, float], datum: str | None = None, zero: float = 0.0
) -> None:
    """Refuse a level under the mean or far above any water, as surely a mistake.

    Thresholds are on the record's zero. The user gave them on `datum`, which is `zero` above that.
    """
    mean = daily.mean_levels[-1] - zero
    highest = mean + (daily.levels - daily.mean_levels).max()
    for name, level in thresholds.items():
        if mean <= (given := level - zero) <= highest + OUT_OF_REACH:
            continue
        fault = (
            f"below the mean level of {mean:.2f} m"
            if given < mean
            else f"{given - highest:.1f} m above the highest water on record"
        )
        from_feet = METRES_IN["ft"] * given
        in_feet = mean <= from_feet <= highest + OUT_OF_REACH
        zero_name = datum or "the record's zero"
        raise SurgemaxError(
            f"`thresholds.{name}`: {given:g} m is {fault}. Give it in metres above {zero_name}, or "
            "set `output_datum` to the datum that it stands on."
            + (f" If it is in feet, write {from_feet:.3f}." if in_feet else ""),
            code="threshold_out_of_range",
        )


def past_flood_days(daily: DailyHighs, thresholds: Mapping[str, float]) -> pd.DataFrame:
    """Each year's days `counted` above each threshold, and scaled to a whole year's `days`."""
    years, row = np.unique(daily.years, return_inverse=True)
    ends = (years - 1970 + np.array([[0], [1]])).astype("datetime64[Y]").astype("datetime64[D]")
    tables = []
    for name, level in thresholds.items():
        above = daily.levels > level
        counted = np.bincount(row[above], minlength=len(years))
        share = np.bincount(row, daily.watched | above) / (ends[1] - ends[0]).astype(int)
        days = counted / np.where(share < LEAST_SHARE, np.nan, share)
        tables.append((name, OBSERVED, years, counted, days, np.nan, level))
    return _joined(tables)


def future_flood_days(
    daily: DailyHighs,
    thresholds: Mapping[str, float],
    hazard: Hazard,
    base: float,
    scenarios: Mapping[str, Scenario],
    first_year: int,
) -> pd.DataFrame:
    """Every tenth year's expected `days` and `chance` of any. `base` is the level of no rise."""
    heights, tables = daily.recent_heights(), []
    for name, level in thresholds.items():
        for label, scenario in scenarios.items():
            years = np.arange(first_year + -first_year % 10, int(scenario.years[-1]) + 1, 10)
            mean_levels = base + scenario.rise(years, SCORES)
            days = days_a_year(level - mean_levels, heights, hazard) @ WEIGHTS
            chances = hazard.chance(np.full(len(years), level), mean_levels[:, None])
            tables.append((name, label, years, np.nan, days, np.minimum(chances, 1), level))
    return _joined(tables)


def days_a_year(above_mean: np.ndarray, recent: np.ndarray, hazard: Hazard) -> np.ndarray:
    """The days that pass each height: as among the `recent` ones, up to the one-year level.

    Above that a few years are too few to count, so the fit says how often floods come. Each
    lasts as many days as at the one-year level, tending to one day for the rarest.
    """

    def counted(heights: np.ndarray) -> np.ndarray:
        return DAYS_A_YEAR * (1 - np.searchsorted(recent, heights, "right") / len(recent))

    yearly = np.interp(-np.log(YEARLY), -hazard.log_chances, hazard.heights)
    at_yearly = max(float(counted(yearly)), 1)
    chances = np.exp(np.interp(np.maximum(above_mean, yearly), hazard.heights, hazard.log_chances))
    floods = -np.log1p(-chances)
    rare = floods * (1 + (at_yearly - 1) * floods)
    return np.where(above_mean < yearly, np.maximum(counted(above_mean), at_yearly), rare)


def _joined(tables: list[tuple]) -> pd.DataFrame:
    frames = [pd.DataFrame(dict(zip(COLUMNS, cells, strict=True))) for cells in tables]
    table = pd.concat(frames, ignore_index=True) if frames else pd.DataFrame(columns=COLUMNS)
    return table.astype({"year": int, "counted": float, "days": float, "chance": float})
