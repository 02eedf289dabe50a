"""Years in which the gauge was read only every few hours.

A storm outlasts the hours between such readings, so the year's maximum is that of the whole year,
a little clipped. Taking it for the maximum of a third of a year would overstate the levels.
"""

import numpy as np
import pandas as pd

from surgemax.extremes.maxima import block_years
from surgemax.missingness.outages import BRIEF_HOURS, find_outages

COARSE_SHARE = 0.1  # of a year, in brief gaps; stray dropouts come to far less


def hours_between_readings(
    hourly: pd.DataFrame, maxima: pd.DataFrame, first_month: int
) -> np.ndarray:
    """Per row of `maxima`, the hours in brief gaps if the year is coarsely read, and else 0."""
    starts, lengths = find_outages(hourly["level"].isna().to_numpy())
    brief = lengths <= BRIEF_HOURS
    years = block_years(hourly["time"].to_numpy()[starts[brief]], first_month)
    totals = pd.Series(lengths[brief]).groupby(years).sum().reindex(maxima["year"], fill_value=0)
    hours = np.minimum(totals.to_numpy(), (maxima["size"] - maxima["observed"]).to_numpy())
    return np.where(hours > COARSE_SHARE * maxima["size"], hours, 0)
