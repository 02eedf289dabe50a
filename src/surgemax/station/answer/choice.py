"""Which levels are recommended: `bayes`, or the gap trial's choice among the other estimators."""

from dataclasses import dataclass

import pandas as pd

from surgemax.quality.missingness.recommendation import recommend, recommended_levels
from surgemax.station.answer.evidence import PIECES
from surgemax.station.answer.headline import Headline
from surgemax.station.answer.posterior import is_long_extrapolation, observed_years
from surgemax.station.as_read.gaps import Gaps
from surgemax.station.as_read.levels import Levels, Trial
from surgemax.station.as_read.maxima import Maxima


@dataclass(frozen=True, eq=False)
class Choice:
    """An estimator, or None if no fit deserves trust; why; and its levels."""

    estimator: str | None
    reason: str
    levels: pd.DataFrame


def bayes_choice(headline: Headline) -> Choice:
    """The default."""
    floods = " and the known floods" if headline.posterior.has_floods else ""
    reason = (
        f"A GEV fit to the screened annual maxima{floods} that allows for each year's gaps, with "
        "its shape steadied by what is usual at the world's gauges."
    )
    return Choice("bayes", reason, headline.levels)


def can_be_tried(levels: Levels) -> bool:
    """A record that is too short for the other estimators falls back on `bayes`."""
    return not levels.fits.empty


def trial_choice(
    maxima: Maxima, levels: Levels, trial: Trial, gaps: Gaps, graded: int | None = None
) -> Choice:
    """The best of the estimators on the record as read: no screening, and no floods."""
    has_gaps = bool(maxima.counts["years_with_gaps"])
    fitted, tried = (t[t["period"] == graded] if graded else t for t in (levels.table, trial.table))
    choice = recommend(fitted, tried, gaps.storms.p_value, has_gaps, gaps.mostly_brief)
    table = recommended_levels(levels.table, choice.estimator).reset_index(drop=True)
    same = table["level"]
    unknown = float("nan")
    table = table.assign(
        predictive=unknown,
        unscreened=same,
        without_doubtful=unknown,
        **dict.fromkeys((piece.column for piece in PIECES), same),
        long_extrapolation=is_long_extrapolation(table["period"], observed_years(maxima.table)),
    )
    return Choice(choice.estimator, choice.reason, table)
