"""Is a short record enough for a level, and how is its mean level to be drawn?"""

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.extremes.maxima import annual_maxima, trim_slivers
from surgemax.hazard.weather.days import DAYS_A_YEAR, observed_days
from surgemax.tides.decompose import with_gap_rows

USUAL_YEARS = 10  # from this length on the paper's smoother leaves the seasons alone
SHORTEST_DAYS = 358  # from the first value to the last: a year, less a week
FEWEST_DAYS = 292  # with a value: four fifths of a year


def require_a_year(series: pd.DataFrame, record: str = "the record") -> None:
    """Refuse a `time, level` series of under a year. An ordinary year's few gaps are allowed."""
    days = observed_days(series)
    length = int(np.ptp(days)) + 1 if len(days) else 0
    if length < SHORTEST_DAYS:
        fault = f"spans only {length} days"
    elif len(days) < FEWEST_DAYS:
        fault = f"has values on only {len(days)} days, and {FEWEST_DAYS} are needed"
    else:
        return
    raise SurgemaxError(
        f"Too short: {record} {fault}. A level needs a whole year, since less cannot tell the "
        "seasons from the mean level, and may lack the storms. Supply a longer record.",
        code="under_a_year",
    )


def mean_level_span(
    series: pd.DataFrame,
    span: float,
    min_years: int = USUAL_YEARS,
    first_month: int = 1,
    min_end_share: float = 0.05,
) -> float:
    """The span for a `time, level` series' mean level. It may be above 1.

    With `min_years` annual maxima it is `span`, as in the paper. With fewer, the window is as long
    as it would be in ten years of record.
    """
    years = len(observed_days(series)) / DAYS_A_YEAR
    if not 0 < years < USUAL_YEARS:
        return span
    hourly = with_gap_rows(series)
    maxima = annual_maxima(hourly["time"].to_numpy(), hourly["level"].to_numpy(), first_month)
    if len(trim_slivers(maxima, min_end_share)[0]) >= min_years:
        return span
    return span * USUAL_YEARS / years
