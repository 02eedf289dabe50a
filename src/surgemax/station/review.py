"""Recommend levels, check them, and give the verdict."""

from dataclasses import dataclass, replace

import pandas as pd

from surgemax.common.messages import Concerns, Message, Weight, as_message, gravest_first
from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.extremes.maxima import largest_events
from surgemax.extremes.other_methods.trend import trend_of
from surgemax.hazard.floods.lookup import gaps_to_look_up
from surgemax.quality.periods import kinds_touching
from surgemax.station.answer.checks import FitChecks, check_fits
from surgemax.station.answer.choice import bayes_choice, can_be_tried, trial_choice
from surgemax.station.as_read.source import position
from surgemax.station.bundle import Answer, AsRead
from surgemax.station.result import Result, stored
from surgemax.station.verdict import cyclones
from surgemax.station.verdict.case import Case
from surgemax.station.verdict.grade import Verdict, gather_messages, idle_acceptances, verdict_of
from surgemax.station.verdict.trial import trial_cautions

LISTED_SURGES = 10
MESSAGE_COLUMNS = ["weight", "concerns", "text", "code"]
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
    messages: pd.DataFrame = stored("messages.csv", optional=True)
    estimator: str | None
    reason: str
    trial_estimator: str | None
    trial_reason: str
    trend: dict[str, float] | None
    fit_check: FitCheck
    verdict: Verdict
    cautions: list[str]
    water_check: FitCheck | None = None
    period: int | None = None  # that was graded
    display_units: str = "m"


def review_station(
    record: AsRead, answer: Answer, settings: Keywords, checks: FitChecks | None = None
) -> Review:
    """The last stage. It makes the `checks` if it is not given them."""
    screened, flags = answer.screened, record.flags.table
    advice = trial_choice(
        record.maxima, record.levels, record.trial, record.gaps, settings.design.period
    )
    tried = settings.recommend == "trial" and can_be_tried(record.levels)
    choice = advice if tried else bayes_choice(answer.headline)
    checks = checks or check_fits(screened, answer.headline, answer.water, settings)
    check, water_check = checks.surge, checks.water
    latitude = position(record.source, settings)[0]
    complete = bool(settings.floods_complete and settings.floods_complete.above is not None)
    case = Case(
        choice.levels,
        record,
        answer,
        check,
        water_check,
        latitude,
        complete,
        settings.holds,
        settings.graded_period,
        checks.moves,
    )
    messages = gather_messages(case)

    reach = HALF_CYCLE_HOURS if settings.surge == "skew" else 0
    surge, maxima = record.surge.series, record.maxima.table
    peaks = largest_events(surge["time"].to_numpy(), surge["surge"].to_numpy(), LISTED_SURGES)
    largest = surge.iloc[peaks].reset_index(drop=True)
    flagged = maxima.assign(flags=kinds_touching(maxima["time"], flags, reach))
    flagged = flagged.loc[flagged["flags"] != "", ["year", "maximum", "time", "flags"]]
    trend = trend_of(maxima)
    if tried:
        remarks = trial_cautions(choice.levels, flagged, record.gaps.suspicious)
        messages = gravest_first([*messages, *remarks])
    elif settings.recommend == "trial":
        text = "The record is too short for `recommend: trial`, so the surge is that of `bayes`."
        messages.append(Message(text, Weight.REMARK, Concerns.SURGE, code="too_short_for_trial"))
    messages = gravest_first([*messages, *idle_acceptances(messages, settings.accept)])
    verdict = verdict_of(messages, settings.accept)
    if case.water is None:
        verdict = replace(verdict, water=None)
    return Review(
        recommended=choice.levels,
        verdict_table=verdict_table(verdict),
        messages=pd.DataFrame([message.row() for message in messages], columns=MESSAGE_COLUMNS),
        largest=largest.assign(flags=kinds_touching(largest["time"], flags, reach)),
        flagged_maxima=flagged,
        look_up=gaps_to_look_up(screened.hourly, screened.maxima, cyclones.great_missed(case)),
        estimator=choice.estimator,
        reason=choice.reason,
        trial_estimator=advice.estimator,
        trial_reason=advice.reason,
        trend=trend,
        fit_check=check,
        verdict=verdict,
        cautions=verdict.reasons + verdict.remarks,
        water_check=water_check,
        period=case.period,
        display_units=settings.display_units,
    )


def verdict_table(verdict: Verdict) -> pd.DataFrame:
    """A row for each reason, with the engineer's answer; or one row with none."""
    reasons = [(str(reason), as_message(reason).code) for reason in verdict.reasons] or [("", "")]
    rows = [(verdict.grade, text, code, verdict.answers.get(code, "")) for text, code in reasons]
    return pd.DataFrame(rows, columns=["verdict", "reason", "code", "answer"])
