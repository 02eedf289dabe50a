"""What other methods make of the screened record."""

import math
from dataclasses import dataclass

import pandas as pd

from surgemax.common.seeds import generator
from surgemax.config.keywords import Keywords
from surgemax.hazard.opinions.second import TrendFit, second_opinions
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.maxima import too_short_for_paper
from surgemax.station.result import Result, as_written, no_rows, stored


@dataclass(frozen=True, kw_only=True, eq=False)
class SecondOpinions(Result):
    """`thresholds` has the `pot` level for the graded period at several thresholds."""

    STAGE = "opinions"
    table: pd.DataFrame = stored("second_opinions.csv")
    thresholds: pd.DataFrame = stored("pot_thresholds.csv")
    threshold: float | None
    trend: TrendFit | None


def seek_opinions(screened: Screened, settings: Keywords) -> SecondOpinions:
    """Peaks over a threshold, a trend, and L-moments. A short record gets none."""
    if too_short_for_paper(screened.maxima, settings.fit.min_years):
        table, thresholds = no_rows("second_opinions.csv"), no_rows("pot_thresholds.csv")
        return SecondOpinions(table=table, thresholds=thresholds, threshold=None, trend=None)
    opinions = second_opinions(
        screened.surge,
        screened.maxima,
        settings.return_periods,
        generator(settings.seed, "second opinions"),
        replicates=settings.bootstrap.replicates,
        graded=settings.graded_period,
        **settings.pot.model_dump(),
    )
    return SecondOpinions(
        table=as_written(opinions.table),
        thresholds=as_written(opinions.thresholds),
        threshold=None if math.isnan(opinions.threshold) else opinions.threshold,
        trend=opinions.trend,
    )
