"""Still-water return levels: a fit to level less mean level, set on a chosen year's mean level."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from surgemax.extremes.bayes import BayesFit
from surgemax.extremes.maxima import annual_maxima, trim_slivers
from surgemax.screening.cut_off import cut_off
from surgemax.water.datums import Datums

DESIGN_LIVES = (30, 50, 100)


def water_maxima(hourly: pd.DataFrame, first_month: int, min_end_share: float) -> pd.DataFrame:
    """`year, maximum, time, observed, size, cut_off` of a screened record above its mean level."""
    heights = (hourly["level"] - hourly["mean_level"]).to_numpy()
    table = annual_maxima(hourly["time"].to_numpy(), heights, first_month).drop(columns="ecdf")
    maxima, _ = trim_slivers(table, min_end_share)
    return maxima.assign(cut_off=cut_off(hourly, maxima))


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
