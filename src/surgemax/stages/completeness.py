"""Count the observed hours of every month."""

from dataclasses import dataclass

import pandas as pd

from surgemax.missingness.completeness import monthly_completeness
from surgemax.stages.result import Result, stored


@dataclass(frozen=True, kw_only=True, eq=False)
class Completeness(Result):
    """`year, month, observed, size`."""

    STAGE = "completeness"
    table: pd.DataFrame = stored("completeness.csv")


def measure_completeness(hourly: pd.DataFrame, years: tuple[int, int] | None) -> Completeness:
    """For `years`, or else the record's own."""
    times = hourly["time"].to_numpy()[hourly["level"].notna()]
    return Completeness(table=monthly_completeness(times, years))
