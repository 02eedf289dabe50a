"""Recommend levels, check them, and give the verdict."""

from dataclasses import dataclass

import pandas as pd

from surgemax.config.keywords import Keywords
from surgemax.extremes.events import largest_events
from surgemax.extremes.fit_check import FitCheck, check_fit
from surgemax.extremes.trend import trend_of
from surgemax.floods.lookup import gaps_to_look_up
from surgemax.quality.periods import kinds_touching
from surgemax.reporting.cautions import cautions_for
from surgemax.seeds import generator
from surgemax.stages.bundle import Answer, AsRead
from surgemax.stages.choice import bayes_choice, trial_choice
from surgemax.stages.result import Result, stored
from surgemax.stages.verdict import Verdict, judge
from surgemax.stages.weaknesses import Case

LISTED_SURGES = 10
HALF_CYCLE_HOURS = 6  # a skew surge is stamped at high water but draws on its whole cycle


@dataclass(frozen=True, kw_only=True, eq=False)
class Review(Result):
    """`cautions` are the verdict's reasons and then the lesser remarks."""

    STAGE = "review"
    recommended: pd.DataFrame = stored("recommended.csv")
    verdict_table: pd.DataFrame = stored("verdict.csv")
    largest: pd.DataFrame = stored("largest_surges.csv")
    flagged_maxima: pd.DataFrame = stored("flagged_maxima.csv")
    look_up: pd.DataFrame = stored("gaps_to_look_up.csv")
    estimator: str | None
    reason: str
    trial_estimator: str | None
    trial_reason: str
    trend: dict[str, float] | None
    fit_check: FitCheck
    verdict: Verdict
    cautions: list[str]


def review_station(record: AsRead, answer: Answer, settings: Keywords) -> Review:
    """The last stage."""
    screened, flags = answer.screened, record.flags.table
    advice = trial_choice(record.maxima, record.levels, record.trial, record.gaps)
    choice = advice if settings.recommend == "trial" else bayes_choice(answer.headline)
    rng = generator(settings.seed, "fit check")
    check = check_fit(screened.maxima, answer.headline.posterior.gauge_only, rng)
    verdict = judge(Case(choice.levels, record, answer, check))

    reach = HALF_CYCLE_HOURS if settings.surge == "skew" else 0
    surge, maxima = record.surge.series, record.maxima.table
    peaks = largest_events(surge["time"].to_numpy(), surge["surge"].to_numpy(), LISTED_SURGES)
    largest = surge.iloc[peaks].reset_index(drop=True)
    flagged = maxima.assign(flags=kinds_touching(maxima["time"], flags, reach))
    flagged = flagged.loc[flagged["flags"] != "", ["year", "maximum", "time", "flags"]]
    trend, remarks = trend_of(maxima), verdict.remarks
    if choice is advice:
        suspicious, monthly = record.gaps.suspicious, record.completeness.table
        remarks = remarks + cautions_for(choice.levels, maxima, flagged, suspicious, monthly, trend)
    return Review(
        recommended=choice.levels,
        verdict_table=pd.DataFrame({"verdict": verdict.grade, "reason": verdict.reasons or [""]}),
        largest=largest.assign(flags=kinds_touching(largest["time"], flags, reach)),
        flagged_maxima=flagged,
        look_up=gaps_to_look_up(screened.hourly, screened.maxima),
        estimator=choice.estimator,
        reason=choice.reason,
        trial_estimator=advice.estimator,
        trial_reason=advice.reason,
        trend=trend,
        fit_check=check,
        verdict=verdict,
        cautions=list(dict.fromkeys(verdict.reasons + remarks)),
    )
