"""Take the tide out of the levels, and the annual maxima out of the surge."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message
from surgemax.extremes.bayesian.evidence import MIN_MAXIMA
from surgemax.extremes.maxima import HOUR, annual_maxima, trim_slivers
from surgemax.quality.missingness.completeness import gap_counts
from surgemax.station.result import Result, as_written, stored
from surgemax.tides.surge import SURGE_MEASURES

PAPER_YEARS = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class Surge(Result):
    """`time, surge` for every hour or tidal cycle, NaN in the gaps."""

    STAGE = "surge"
    series: pd.DataFrame = stored("surge.parquet")


@dataclass(frozen=True, kw_only=True, eq=False)
class Maxima(Result):
    """The annual maxima, and the paper's counts of their gaps."""

    STAGE = "maxima"
    table: pd.DataFrame = stored("maxima.csv")
    counts: dict[str, int | float | None]


def compute_surge(hourly: pd.DataFrame, measure: str) -> Surge:
    """The hourly residual or the skew surge."""
    return Surge(series=SURGE_MEASURES[measure](hourly))


def find_maxima(
    surge: Surge, first_month: int, min_end_share: float, holds: str | None = None
) -> Maxima:
    """The maxima, with a note for each year that has none.

    A model's surges may come every few hours, and the hours between are then no gaps.
    """
    times, values = (surge.series[name].to_numpy() for name in ("time", "surge"))
    step = np.diff(times[np.isfinite(values)]).min() if holds == "surge" else HOUR
    table = annual_maxima(times, values, first_month, step if step > HOUR else None)
    maxima, slivers = trim_slivers(table, min_end_share)
    if maxima.empty:
        raise SurgemaxError(
            f"No year is even {min_end_share:.0%} complete. Supply a longer record.",
            code="too_short",
        )
    notes: list[str] = [
        Message(
            f"Left out {row.year}, at the record's end, which holds {row.observed} of {row.size} "
            "values (`blocks.min_end_share`).",
            code="sliver",
        )
        for row in slivers.itertuples()
    ]
    years = maxima["year"]
    if empty := sorted(set(range(years.min(), years.max())) - set(years)):
        text = (
            f"Years with no values, and so no maximum ({len(empty)}): {', '.join(map(str, empty))}."
        )
        notes.append(Message(text, code="empty_years"))
    return Maxima(table=as_written(maxima), counts=gap_counts(maxima), notes=notes)


def too_short_for_paper(maxima: pd.DataFrame, min_years: int | None) -> bool:
    """Whether to leave out the methods that have no prior. An explicit `min_years` overrules."""
    return len(maxima) < (PAPER_YEARS if min_years is None else MIN_MAXIMA)


def require_years(maxima: pd.DataFrame, min_years: int | None, record: str = "the record") -> None:
    """Refuse to fit fewer maxima than `fit.min_years`."""
    if len(maxima) < (min_years or 1):
        raise SurgemaxError(
            f"Too few years: {record} gives {len(maxima)} annual maxima, and a fit needs "
            f"{min_years} (`fit.min_years`). Supply a longer record.",
            code="too_short",
        )
