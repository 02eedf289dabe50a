"""Missing hours that hide no storm: those between coarse readings, and those around low water.

A storm outlasts the hours between readings, so the year's maximum is that of the whole year, a
little clipped. Taking it for the maximum of a third of a year would overstate the levels.
"""

import numpy as np
import pandas as pd

from surgemax.extremes.maxima import block_edges, block_years
from surgemax.quality.missingness.outages import BRIEF_HOURS, find_outages
from surgemax.tides.surge import high_waters

COARSE_SHARE = 0.1  # of a year, in brief gaps; stray dropouts come to far less
DRY_SHARE = 0.03  # of a year, missing between high waters that were observed
DRY_QUANTILE, DRY_PURITY = 0.7, 0.9  # so many of those hours have a tide below this quantile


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


def hours_between_high_waters(
    hourly: pd.DataFrame, maxima: pd.DataFrame, first_month: int
) -> tuple[np.ndarray, np.ndarray]:
    """Per row of `maxima`, the hours missing in tides whose high water was observed.

    Also whether the gauge dried out that year: it lost many such hours, and all at low tide.
    """
    missing, tide = hourly["level"].isna().to_numpy(), hourly["tide"].to_numpy()
    highs, starts = high_waters(tide)
    if not len(highs):
        return np.zeros(len(maxima), int), np.zeros(len(maxima), bool)
    seen = ~(missing[highs - 1] | missing[highs] | missing[highs + 1])
    rows = np.flatnonzero(missing & np.repeat(seen, np.diff(starts, append=len(tide))))
    low = rows[tide[rows] < np.quantile(tide[::7], DRY_QUANTILE)]
    edges = np.searchsorted(hourly["time"].to_numpy(), block_edges(maxima["year"], first_month))
    hours, at_low_tide = (np.diff(np.searchsorted(part, edges))[:, 0] for part in (rows, low))
    hours = np.minimum(hours, (maxima["size"] - maxima["observed"]).to_numpy())
    dry = (hours > DRY_SHARE * maxima["size"].to_numpy()) & (at_low_tide >= DRY_PURITY * hours)
    return hours, dry
