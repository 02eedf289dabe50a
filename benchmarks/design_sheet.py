"""Tidal datums, flood days and hydrographs on the real records in the reference folder's `world/`.

Usage: python benchmarks/design_sheet.py [ID...]
"""

import sys
from typing import Any

import numpy as np
import pandas as pd
from harness import each_world_record, reference_folder

import surgemax
from surgemax.extremes.bayesian.posterior import BayesFit, fit_bayes
from surgemax.hazard.design.flood_days import DailyHighs, days_a_year, past_flood_days
from surgemax.hazard.design.hydrograph import REACH, highest_storms, hydrograph, storm_shape
from surgemax.hazard.design.levels import Hazard
from surgemax.hazard.water.contradiction import contradictions
from surgemax.hazard.water.levels import water_maxima
from surgemax.hazard.water.tidal_datums import tidal_datums
from surgemax.tides.harmonics import Harmonics

NOAA_EPOCH, NOAA_YEARS = (1983, 2001), (1990, 2018)
HIDDEN_YEARS, FEWEST_YEARS, TOP_STORMS = 10, 10, 5
PERIODS = [20, 100, 1000, 10_000]
Row = dict[str, Any]


def against_noaa(record: str, hourly: pd.DataFrame, harmonics: Harmonics) -> Row:
    folder = reference_folder() / "datums"
    published = pd.read_csv(folder / "noaa_datums.csv", index_col="id")
    if record not in published.index:
        return {}
    theirs, ours = published.loc[record], tidal_datums(hourly, harmonics, NOAA_EPOCH).heights
    days = pd.read_csv(folder / "noaa_flood_days.csv", index_col="id").loc[record]
    counts = past_flood_days(DailyHighs.of(hourly), {"minor": theirs["minor_flood"]})
    return {
        **{name: ours[name] - theirs[name] for name in ("MLLW", "MSL", "MHHW", "HAT")},
        "our LAT": ours["LAT"],
        **counts.loc[counts["year"].between(*NOAA_YEARS), ["counted", "days"]].sum(),
        "NOAA's": days.loc[days["year"].between(*NOAA_YEARS), "days"].sum(),
    }


def hindcast(hourly: pd.DataFrame, fit: BayesFit) -> list[Row]:
    """The last ten years' flood days, from the earlier years and the mean level that was seen."""
    years = hourly["time"].dt.year
    last = years.max() - HIDDEN_YEARS
    earlier, daily = hourly[years <= last], DailyHighs.of(hourly)
    later = daily.watched & (daily.years > last)
    if earlier["level"].count() < FEWEST_YEARS * 8766 or later.sum() < 5 * 365:
        return []
    maxima = water_maxima(earlier, 1, 0.05)
    columns = (maxima[name] for name in ("maximum", "observed", "size"))
    fit = fit_bayes(*columns, cut_off=maxima["cut_off"], prior=fit.prior)
    hazard, recent = Hazard.of(fit, []), DailyHighs.of(earlier).recent_heights()
    then = daily.mean_levels[daily.years <= last][-1]
    heights = {
        "10 days a year": np.quantile(recent, 1 - 10 / 365),
        "2 days a year": np.quantile(recent, 1 - 2 / 365),
        "10-year level": fit.predictive_level(10),
    }
    rows = []
    for name, height in heights.items():
        rises = {"forecast": daily.mean_levels[later] - then, "with no rise": np.zeros(later.sum())}
        days = {k: days_a_year(height - r, recent, hazard).sum() / 365.25 for k, r in rises.items()}
        rows.append(
            {"threshold": name, "seen": (daily.levels[later] > then + height).sum(), **days}
        )
    return rows


def widths(hourly: pd.DataFrame) -> Row:
    """Hours above a share of the peak: the hydrograph's over those of the five highest storms."""

    def ratio(ours: np.ndarray, seen: np.ndarray, share: float) -> float:
        hours = [(each > share * each[:, [REACH]]).sum(axis=1).mean() for each in (ours, seen)]
        return hours[0] / hours[1]

    heights = (hourly["level"] - hourly["mean_level"]).to_numpy()
    waters, surges = (
        highest_storms(heights)[:TOP_STORMS],
        highest_storms(heights - hourly["tide"].to_numpy()),
    )
    table, _ = hydrograph(hourly, 0, dict(enumerate(waters[:, REACH])))
    ours = table["level"].to_numpy().reshape(waters.shape)
    return {
        "surge over half": ratio(storm_shape(surges)[None], surges[:TOP_STORMS], 0.5),
        "water over half": ratio(ours, waters, 0.5),
        "water over three quarters": ratio(ours, waters, 0.75),
    }


def scores(
    record: str, hourly: pd.DataFrame, harmonics: Harmonics, water: BayesFit, surge: BayesFit
) -> Row:
    tide = hourly["tide"].to_numpy()
    return {
        "noaa": against_noaa(record, hourly, harmonics),
        "hindcast": hindcast(hourly, water),
        "widths": widths(hourly),
        "contradictions": {
            p: len(contradictions([p], surge.return_level(p), water.return_level(p), tide))
            for p in PERIODS
        },
    }


def measure(record: str) -> Row:
    stages = surgemax.analyse(reference_folder() / "world" / f"{record}.nc").stages
    fits = stages.water.posterior.fit, stages.headline.posterior.fit
    return scores(record, stages.water.hourly, stages.screened.harmonics, *fits)


def report(found: dict[str, Row]) -> None:
    def show(title: str, table: pd.DataFrame | pd.Series) -> None:
        print(f"\n{title}\n{table.round(3).to_string()}")

    def table(part: str) -> pd.DataFrame:
        return pd.DataFrame({record: row[part] for record, row in found.items() if row[part]}).T

    show("Datums less NOAA's (m), and flood days in 1990-2018", table("noaa"))
    if rows := [row for each in found.values() for row in each["hindcast"]]:
        days = pd.DataFrame(rows).set_index("threshold")
        show(
            f"Flood days in the last ten years, at {len(rows) // 3} gauges",
            days.groupby(level=0).sum(),
        )
        days = days.drop("10-year level")  # too rare to score gauge by gauge
        ratios = days[["forecast", "with no rise"]].div(days["seen"], axis=0)
        show(
            "Median ratio to those seen",
            ratios.groupby(level=0).median(),
        )
        show(
            "Share within a factor of 2", ((ratios >= 0.5) & (ratios <= 2)).groupby(level=0).mean()
        )
    ratios = table("widths")
    show("The hydrograph's width over the highest storms'", ratios.quantile([0.1, 0.5, 0.9]))
    show("The worst ten", ratios.loc[np.log(ratios).abs().max(axis=1).nlargest(10).index])
    show(f"Surge contradicts water, of {len(found)} gauges", table("contradictions").sum())


if __name__ == "__main__":
    report(each_world_record(measure, sys.argv[1:]))
