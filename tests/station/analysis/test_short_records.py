"""Records of a year or three, alone and with neighbours, and series of surges."""

import numpy as np
import pandas as pd
import pytest
from support.project import QUICK, sea

import surgemax
from surgemax import SurgemaxError

SITE = QUICK | {"latitude": 55.0, "longitude": 1.0}


@pytest.fixture(scope="module")
def series():
    return sea((1991, 2020))


@pytest.fixture(scope="module")
def long(series):
    return surgemax.analyse(series, id="long", **SITE)


@pytest.fixture(scope="module")
def next_door(series):
    """The same sea, as a second gauge would see it."""
    return 0.9 * series + np.random.default_rng(1).normal(0, 0.02, len(series))


def codes(result, *weights):
    return set(result.messages.query("weight in @weights")["code"])


@pytest.mark.parametrize(
    ("start", "end"), [("2005", "2005"), ("2005-07", "2006-06"), ("2005", "2007")]
)
def test_a_year_gives_the_recommended_levels_and_says_what_it_leaves_out(
    series, start, end, tmp_path
):
    short = surgemax.analyse(series[start:end], **SITE)
    for table in (short.recommended, short.water_levels):
        assert ((table["low"] < table["level"]) & (table["level"] < table["high"])).all()
    assert len(short.design_levels) == 9 and short.verdict.grade == "sound"
    assert short.return_levels["level"].isna().all()
    assert short.gap_trial.empty and short.second_opinions.empty
    assert {"too_short_for_paper", "long_extrapolation"} <= codes(short, "note", "remark")
    assert short.save(tmp_path).exists()


def test_single_real_years_come_near_the_whole_records_water_level(reference):
    """Three complete years of each long record among every eighth one."""

    def above_mean(levels):
        result = surgemax.analyse(levels)
        top = result.water_levels.iloc[-1]
        return top[["level", "low", "high"]] - result.stages.water.mean_level

    errors = []
    for path in sorted(reference.glob("world/*.nc"))[::8]:
        levels = surgemax.read(path)
        hours = levels.groupby(levels.index.year).size()
        if len(complete := hours.index[hours > 8700]) >= 20:
            truth = above_mean(levels)["level"]
            errors += [above_mean(levels[str(year)]) - truth for year in complete[[4, 10, 16]]]
    errors = pd.DataFrame(errors)
    assert len(errors) >= 15 and errors["level"].abs().median() < 0.13
    assert ((errors["low"] < 0) & (errors["high"] > 0)).mean() >= 0.9


@pytest.mark.parametrize(
    ("end", "keywords", "code"),
    [("2005-09", {}, "under_a_year"), ("2008", {"fit": {"min_years": 5}}, "too_short")],
)
def test_too_short_a_record_is_refused(series, end, keywords, code):
    with pytest.raises(SurgemaxError) as refusal:
        _ = surgemax.analyse(series["2005":end], **SITE | keywords).recommended
    assert refusal.value.code == code


def test_an_explicit_min_years_still_admits_the_papers_estimators(series):
    result = surgemax.analyse(series["2005":"2011"], fit={"min_years": 5}, **SITE)
    assert len(result.fits) == 7


def test_a_short_record_on_a_cyclone_coast_needs_review_until_it_has_seen_one(series):
    key_west = QUICK | {"latitude": 24.55, "longitude": -81.81}
    calm, with_irma = (
        surgemax.analyse(series[a:b], **key_west) for a, b in (("2013", "2015"), ("2016", "2018"))
    )
    assert "no_cyclone_seen" in codes(calm, "review")
    assert "no_cyclone_seen" not in codes(with_irma, "review")


@pytest.mark.parametrize(
    ("known", "settled"),
    [
        ({"floods": [{"time": "2005-10-24", "level": 3.4}]}, True),  # the day of Hurricane Wilma
        ({"floods": [{"time": "2010-02-01", "level": 3.4}]}, False),
        ({"floods_complete": {"above": 4.0, "since": 1980}}, True),
    ],
)
def test_only_knowledge_of_cyclones_makes_up_for_seeing_none(series, known, settled):
    result = surgemax.analyse(series["2013":"2015"], latitude=24.55, longitude=-81.81, **known)
    assert ("no_cyclone_seen" not in codes(result, "review")) == settled


def test_the_gap_trial_cannot_choose_for_a_short_record_so_bayes_stands(series):
    asked, plain = (
        surgemax.analyse(series["2005":"2006"], **how, **SITE)
        for how in ({"recommend": "trial"}, {})
    )
    pd.testing.assert_frame_equal(asked.recommended, plain.recommended)
    assert "too_short_for_trial" in set(asked.messages["code"])


def test_a_neighbour_of_surges_alone_moves_the_surge_but_not_the_water(next_door, long):
    surges = long.surge.set_index("time")["surge"]
    alone, helped = (
        surgemax.analyse(next_door["2005"], neighbours=n, **SITE) for n in ([], [surges])
    )
    assert (helped.recommended["level"] != alone.recommended["level"]).all()
    assert helped.water_levels["level"].equals(alone.water_levels["level"])
    assert "neighbour_no_lesson" in codes(helped, "remark")


def test_a_neighbour_moves_the_levels_and_the_tables_keep_those_without(next_door, long):
    alone, helped = (
        surgemax.analyse(next_door["2005"], neighbours=n, **SITE) for n in ([], [long])
    )
    assert helped.neighbours[["neighbour", "used"]].to_numpy().tolist() == [["long", True]]
    for table in ("recommended", "water_levels"):
        ours, theirs = getattr(helped, table), getattr(alone, table)
        assert ours["without_neighbours"].equals(theirs["level"])
        assert (ours["level"] != theirs["level"]).all()
    assert "without_neighbours" in codes(helped, "remark")


def test_an_unrelated_or_failed_neighbour_changes_nothing(series, tmp_path):
    others = [
        sea((2001, 2012), seed=7),
        series["1991":"2000"],
        series["2005-01"],
        tmp_path / "a.csv",
    ]
    alone, helped = (
        surgemax.analyse(series["2005":"2006"], neighbours=n, **SITE) for n in ([], others)
    )
    pd.testing.assert_frame_equal(helped.water_levels, alone.water_levels)
    assert helped.neighbours["used"].tolist() == [False] * 4
    assert (helped.messages["code"] == "neighbour_unused").sum() == 4


def test_a_neighbour_names_the_storm_in_a_gap_and_its_year_is_a_lower_bound(next_door, long):
    worst = long.screened_maxima.nlargest(1, "maximum").iloc[0]
    gappy = next_door[abs(next_door.index - worst["time"]) > pd.Timedelta(days=5)]
    result = surgemax.analyse(gappy, neighbours=[long], **SITE)
    assert result.neighbour_storms["time"].tolist() == [worst["time"]]
    assert result.screened_maxima.query("cut_off")["year"].tolist() == [worst["year"]]
    assert result.verdict.grade == "review"


def test_a_series_of_surges_gives_no_water_level_and_is_asked_about_if_unmarked(long, tmp_path):
    surges = long.surge.set_index("time")["surge"]
    marked = surgemax.analyse(surges[::3], holds="surge", **SITE)
    assert marked.water_levels.empty and marked.design_levels.empty and marked.hydrograph.empty
    assert (marked.verdict.grade, marked.verdict.water) == ("sound", None)
    assert marked.recommended["level"].tolist() == pytest.approx(
        long.recommended["level"].tolist(), rel=0.06
    )
    assert "Build to" not in marked.save(tmp_path).read_text() + str(marked)
    assert "holds_unset" in codes(surgemax.analyse(surges, **SITE), "review")
