"""Each part of the rule, by changing one thing in a sound synthetic station."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.project import synthetic_series

import surgemax
from surgemax.common.messages import Message, Weight
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.hazard.opinions.second import TrendFit
from surgemax.station.verdict.grade import GRADES, idle_acceptances, judge, verdict_of
from surgemax.station.verdict.surge import Case


@pytest.fixture(scope="module")
def sound():
    series = synthetic_series(years=(1991, 2020)).set_index("time")["level"]
    steps = surgemax.analyse(
        series,
        bootstrap={"replicates": 50},
        gap_trial={"trials": 2},
        cyclones={"use": False},
    ).stages
    case = Case(steps.choice.levels, steps.as_read, steps.answer, FitCheck(0.3, 0.5, 0.5))
    case = changed(case, "record.gaps.storms.p_value", 0.5)
    case = changed(case, "answer.screened.maxima", lambda t: t.assign(observed=t["size"]))
    return changed(case, "answer.opinions.trend", None)


def changed(thing, path, value):
    name, _, rest = path.partition(".")
    old = getattr(thing, name)
    new = changed(old, rest, value) if rest else value(old) if callable(value) else value
    return replace(thing, **{name: new})


def times_level(column, factor):
    return lambda table: table.assign(**{column: factor * table["level"]})


def test_a_sound_station_has_no_reasons(sound):
    verdict = judge(sound)
    assert (verdict.grade, verdict.reasons, verdict.remarks) == ("sound", [], [])


def predicted_until(year):
    """Put a tide table, in centimetres and with a line that the fit lacks, in the levels' place."""

    def replace_levels(hourly):
        unfitted = 0.1 * np.cos(2 * np.pi * np.arange(len(hourly)) / 12.9)
        table = (hourly["mean_level"] + hourly["tide"] + unfitted).round(2)
        return hourly.assign(level=hourly["level"].mask(hourly["time"].dt.year <= year, table))

    return replace_levels


def with_highest(metres):
    return lambda table: table.assign(maximum=table["maximum"] * metres / table["maximum"].max())


def with_opinion(level):
    return lambda table: table.assign(level=level, low=level - 0.01, high=level + 0.01)


SOUND, REVIEW, UNUSABLE = GRADES
MAXIMA, BAYES = "answer.screened.maxima", "answer.headline.levels"
# What is changed; the grades of the surge and the water level; the one code that is new.
WEAKNESSES = [
    ("recommended", lambda t: t[:0], UNUSABLE, SOUND, "no_estimator"),
    (MAXIMA, with_highest(0.5), UNUSABLE, SOUND, "far_above_record"),
    ("recommended", times_level("high", 6), UNUSABLE, SOUND, "unbounded"),
    ("recommended", times_level("high", 3), SOUND, SOUND, "wide_interval"),
    ("recommended", lambda t: t.assign(estimator="obs"), SOUND, SOUND, "trial_estimator"),
    (BAYES, lambda t: t.assign(long_extrapolation=True), SOUND, SOUND, "long_extrapolation"),
    (MAXIMA, lambda t: t.assign(observed=7000), SOUND, SOUND, "long_gaps"),
    (MAXIMA, lambda t: t.assign(cut_off=True), REVIEW, SOUND, "cut_off_storm"),
    (MAXIMA, lambda t: t.assign(coarse=True), REVIEW, REVIEW, "coarse_readings"),
    (MAXIMA, lambda t: t.assign(dry=True), REVIEW, SOUND, "dries_out"),
    ("answer.water.maxima", lambda t: t.assign(cut_off=True), SOUND, REVIEW, "cut_off_storm"),
    ("answer.water.levels", times_level("high", 1.5), SOUND, SOUND, "wide_interval"),
    ("water_check", FitCheck(1, 0.004, 0.5), SOUND, REVIEW, "poor_fit"),
    ("answer.screened.hourly", predicted_until(2020), UNUSABLE, UNUSABLE, "predictions_only"),
    ("answer.screened.hourly", predicted_until(1992), REVIEW, REVIEW, "no_weather"),
    ("answer.screened.hours_removed", 200_000, UNUSABLE, UNUSABLE, "much_removed"),
    ("answer.screened.hours_removed", 40_000, REVIEW, REVIEW, "much_removed"),
    (BAYES, times_level("unscreened", 1.1), SOUND, SOUND, "screening_matters"),
    (BAYES, times_level("without_doubtful", 0.8), REVIEW, REVIEW, "doubtful_values"),
    (BAYES, times_level("without_doubtful", 0.985), SOUND, SOUND, "doubtful_values"),
    ("moves.water_without_doubtful", -0.5, REVIEW, REVIEW, "doubtful_values"),
    (BAYES, times_level("without_cyclones", 0.9), SOUND, SOUND, "without_cyclones"),
    ("record.gaps.storms.p_value", 0.002, REVIEW, REVIEW, "storm_outages"),
    ("record.gaps.storms.p_value", 0.03, SOUND, SOUND, "storm_outages"),
    ("fit_check", FitCheck(1, 0.2, 0.01, (1999,)), REVIEW, SOUND, "heavy_tail"),
    ("fit_check", FitCheck(1, 0.2, 0.04, (1999,)), SOUND, SOUND, "heavy_tail"),
    ("fit_check", FitCheck(1, 0.004, 0.5), REVIEW, SOUND, "poor_fit"),
    ("fit_check", FitCheck(None, None, None, note="why"), REVIEW, SOUND, "fit_unchecked"),
    (
        "record.completeness.table",
        lambda t: t.assign(observed=t["observed"] * (t["month"] > 1)),
        *(REVIEW, REVIEW, "seasonal_gaps"),
    ),
    ("answer.opinions.trend", TrendFit(0.02, 0.001, 2020, 0.5), REVIEW, SOUND, "trend"),
    ("answer.opinions.trend", TrendFit(0.002, 0.001, 2020, 0.05), SOUND, SOUND, "trend"),
    ("answer.opinions.table", with_opinion(9.0), REVIEW, SOUND, "second_opinion"),
    ("answer.opinions.table", with_opinion(0.5), SOUND, SOUND, "second_opinion"),
]


@pytest.mark.parametrize(("path", "value", "surge", "water", "code"), WEAKNESSES)
def test_each_weakness_has_its_grades_and_its_code(sound, path, value, surge, water, code):
    verdict = judge(changed(sound, path, value))
    assert (verdict.surge, verdict.water) == (surge, water)
    assert verdict.grade == max(surge, water, key=GRADES.index)
    assert (verdict.reasons or verdict.remarks)[0].code == code


def test_a_poor_fit_that_hardly_moves_the_level_is_a_remark(sound):
    poor = changed(sound, "fit_check", FitCheck(1, 0.004, 0.5))
    grades = [judge(changed(poor, "moves.surge_on_upper_half", m)).grade for m in (0.02, -0.1)]
    assert grades == [SOUND, REVIEW]


@settings(max_examples=25)
@given(st.lists(st.sampled_from(WEAKNESSES), min_size=2, max_size=3, unique_by=lambda w: w[0]))
def test_a_further_weakness_never_earns_a_better_grade(sound, weaknesses):
    case, before = sound, (0, 0)
    for path, value, *_ in weaknesses:
        verdict = judge(case := changed(case, path, value))
        now = GRADES.index(verdict.surge), GRADES.index(verdict.water)
        assert now[0] >= before[0] and now[1] >= before[1]
        before = now


def test_a_failed_surge_hides_no_doubt_about_the_water_level(sound):
    doubted = changed(sound, "record.gaps.storms.p_value", 0.002)
    assert judge(changed(doubted, "recommended", lambda t: t[:0])).water == REVIEW


def test_a_longer_period_does_not_switch_off_the_check_against_the_highest_surge(sound):
    low = changed(sound, MAXIMA, with_highest(0.5))
    for path in ("recommended", BAYES, "answer.water.levels"):
        low = changed(low, path, lambda t: t.assign(period=[200, 500, 1000]))
    assert "far_above_record" in [reason.code for reason in judge(low).reasons]


def said(**weights):
    return [Message(code, weight, code=code) for code, weight in weights.items()]


@pytest.mark.parametrize(
    ("messages", "accept", "grade", "idle"),
    [
        (said(a=Weight.REVIEW, b=Weight.REVIEW), "ab", "accepted", []),
        (said(a=Weight.REVIEW, b=Weight.REVIEW), "a", REVIEW, []),
        (said(a=Weight.REVIEW, b=Weight.UNUSABLE), "ab", UNUSABLE, ["cannot_accept"]),
        (said(a=Weight.REMARK), "a", SOUND, ["idle_acceptance"]),
    ],
)
def test_an_engineer_can_answer_reasons_for_review_and_nothing_else(messages, accept, grade, idle):
    answers = dict.fromkeys(accept, "Checked.")
    assert verdict_of(messages, answers).grade == grade
    assert [message.code for message in idle_acceptances(messages, answers)] == idle
