"""Still-water return levels: a fit to level less mean level, set on a chosen year's mean level."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.extremes.maxima import annual_maxima
from surgemax.extremes.storm_maxima import storm_maxima
from surgemax.hazard.water.datums import Datums
from surgemax.quality.missingness.coarse import hours_between_high_waters, hours_between_readings
from surgemax.quality.screening.cut_off import with_cut_off

DESIGN_LIVES = (30, 50, 100)


def water_maxima(hourly: pd.DataFrame, first_month: int, min_end_share: float) -> pd.DataFrame:
    """`year, maximum, time, observed, size, cut_off` of a screened record above its mean level."""
    return noted_water_maxima(hourly, first_month, min_end_share)[0]


def noted_water_maxima(
    hourly: pd.DataFrame, first_month: int, min_end_share: float
) -> tuple[pd.DataFrame, list[str]]:
    """The same, with notes on the years that were left out or changed.

    A tide whose high water was observed counts as observed throughout.
    """
    times, heights = hourly["time"].to_numpy(), (hourly["level"] - hourly["mean_level"]).to_numpy()
    table = annual_maxima(times, heights, first_month).drop(columns="ecdf")
    between_tides = hours_between_high_waters(hourly, table, first_month)[0]
    between = np.maximum(between_tides, hours_between_readings(hourly, table, first_month))
    watched = ((table["observed"] + between) / table["size"]).to_numpy()
    table["observed"] += between_tides
    maxima, notes = storm_maxima(table, watched, times, heights, first_month, min_end_share)
    return with_cut_off(hourly, maxima), notes


def water_levels(
    fit: BayesFit, periods: Sequence[float], datums: Datums, rise: float = 0.0
) -> pd.DataFrame:
    """Levels on the record's datum, and the chance of passing each `level` in a design life.

    The chances hold mean level constant and include the fit's uncertainty.
    """
    base = datums.mean_level + rise
    heights = fit.return_level(periods)
    low, high = fit.interval(periods)
    return pd.DataFrame(
        {
            "period": np.asarray(periods),
            "year": datums.year,
            "level": base + heights,
            "low": base + low,
            "high": base + high,
            "predictive": base + fit.predictive_level(periods),
            **{f"chance_{life}": fit.chance_of_passing(heights, life) for life in DESIGN_LIVES},
        }
    )
