"""Each part of the rule, by changing one thing in a sound synthetic station."""

from dataclasses import replace

import numpy as np
import pytest
from support.project import synthetic_series

import surgemax
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.hazard.opinions.second import TrendFit
from surgemax.station.verdict.grade import judge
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


@pytest.mark.parametrize(
    ("path", "value", "grade", "text"),
    [
        ("recommended", lambda t: t[:0], "not to be used", "No estimator"),
        ("recommended", times_level("level", 3), "not to be used", "over twice the highest"),
        ("recommended", times_level("high", 6), "not to be used", "hardly bounds"),
        ("recommended", times_level("high", 3), "review", "hardly bounds"),
        ("recommended", lambda t: t.assign(estimator="obs"), "sound", "neither the screening"),
        ("answer.screened.maxima", lambda t: t.assign(observed=2000), "not to be used", "only 6."),
        ("answer.screened.maxima", lambda t: t.assign(observed=4000), "review", "from 14 years'"),
        ("answer.screened.maxima", lambda t: t.assign(observed=7000), "sound", "Gaps add up to 6"),
        ("answer.screened.maxima", lambda t: t.assign(cut_off=True), "review", "breaks off"),
        ("answer.screened.maxima", lambda t: t.assign(coarse=True), "review", "every few hours"),
        ("answer.screened.maxima", lambda t: t.assign(dry=True), "review", "dries out"),
        ("answer.water.maxima", lambda t: t.assign(cut_off=True), "review", "breaks off"),
        ("answer.water.levels", times_level("high", 1.5), "review", "100-year still water"),
        ("water_check", FitCheck(1, 0.004, 0.5), "review", "water maxima do not follow"),
        ("answer.screened.hourly", predicted_until(2020), "not to be used", "tide predictions"),
        ("answer.screened.hourly", predicted_until(1992), "review", "weather in 1991, 1992,"),
        ("answer.screened.hours_removed", 200_000, "not to be used", "Screening left out"),
        ("answer.screened.hours_removed", 40_000, "review", "Screening left out"),
        ("answer.headline.levels", times_level("unscreened", 1.1), "sound", "Screening moved"),
        ("answer.headline.levels", times_level("without_doubtful", 0.8), "review", "Doubtful"),
        ("record.gaps.storms.p_value", 0.002, "review", "follow high surges"),
        ("record.gaps.storms.p_value", 0.03, "sound", "follow high surges"),
        ("fit_check", FitCheck(1, 0.2, 0.01, (1999,)), "review", "beyond the fit (1999"),
        ("fit_check", FitCheck(1, 0.2, 0.04, (1999,)), "sound", "beyond the fit (1999"),
        ("fit_check", FitCheck(1, 0.004, 0.5), "review", "do not follow a GEV"),
        ("fit_check", FitCheck(1, 0.004, 0.04, (1999,)), "review", "(p = 0.004). The largest"),
        ("fit_check", FitCheck(None, None, None, note="why"), "review", "checked: why"),
        (
            "record.completeness.table",
            lambda t: t.assign(observed=t["observed"] * (t["month"] > 1)),
            "review",
            "little of January.",
        ),
        ("answer.opinions.trend", TrendFit(0.02, 0.001, 2020, 0.5), "review", "by +0.50 m"),
        ("answer.opinions.trend", TrendFit(0.002, 0.001, 2020, 0.05), "sound", "by +0.05 m"),
        (
            "answer.opinions.table",
            lambda t: t.assign(level=9.0, low=8.0, high=10.0),
            "review",
            "`pot` gives 9.00 m",
        ),
    ],
)
def test_each_weakness_has_its_grade_and_its_sentence(sound, path, value, grade, text):
    verdict = judge(changed(sound, path, value))
    assert verdict.grade == grade
    assert text in (verdict.reasons or verdict.remarks)[0]
