"""From a synthetic gauge to a sheet: datums, periods, corrections and what is printed."""

import json
import re
import subprocess

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from support.browser import printed
from support.project import AWKWARD_NAME, QUICK, sea

import surgemax
from surgemax import SurgemaxError
from surgemax.report.labels import middle_design

SITE = QUICK | {"latitude": 44.66, "longitude": -63.58, "cyclones": {"use": False}}
LAND = {"name": "CGVD2013", "height": 1.25}
WATER_COLUMNS = {
    "water_levels": ["level", "low", "high", "predictive", "without_floods"],
    "design_levels": ["level"],
    "future_levels": ["level", "low", "high"],
    "hydrograph": ["tide", "level"],
    "tidal_datums": ["level"],
}


@pytest.fixture(scope="module")
def series():
    return sea((1996, 2020)) + 3


@pytest.fixture(scope="module")
def plain(series):
    return surgemax.analyse(series, thresholds={"quay": 5.2}, **SITE)


def codes(result, *weights):
    return set(result.messages.query("weight in @weights")["code"])


def test_every_water_level_follows_the_output_datum_and_names_it(series, plain):
    moved = surgemax.analyse(series, output_datum=LAND, thresholds={"quay": 3.95}, **SITE)
    for name, columns in WATER_COLUMNS.items():
        ours, before = getattr(moved, name), getattr(plain, name)
        assert (before[columns] - ours[columns]).to_numpy() == pytest.approx(1.25, abs=1e-4), name
        assert set(ours["datum"]) == {"CGVD2013"}
    assert moved.flood_days["days"].tolist() == pytest.approx(
        plain.flood_days["days"].tolist(), rel=1e-3
    )
    assert moved.design_levels["allowance"].tolist() == pytest.approx(
        plain.design_levels["allowance"].tolist(), abs=1e-4
    )
    pd.testing.assert_frame_equal(moved.recommended, plain.recommended)


def test_mean_sea_level_is_that_of_the_epoch_whatever_the_rise(series, plain):
    on_mean = surgemax.analyse(
        series, output_datum="msl", epoch=[1997, 2015], water={"rise": 0.4}, **SITE
    )
    expected = plain.water_levels["level"] + 0.4 - series["1997":"2015"].mean()
    assert on_mean.water_levels["level"].tolist() == pytest.approx(expected.tolist(), abs=0.003)
    assert on_mean.tidal_datums.set_index("name").at["MSL", "level"] == 0


def test_floods_speak_of_the_records_zero(series):
    floods = {"floods": [{"time": "1990-01-01", "level": 6.5}], "floods_complete": {"since": 1980}}
    levels = [
        surgemax.analyse(series, **floods, **datum, **SITE).water_levels["level"]
        for datum in ({}, {"output_datum": LAND})
    ]
    assert (levels[0] - levels[1]).tolist() == pytest.approx([1.25] * 3)


def test_a_datum_that_contradicts_the_source_is_a_reason_for_review(series):
    stated = series.copy()
    stated.attrs["datum"] = "MLLW"
    assert "datum_conflict" in codes(surgemax.analyse(stated, datum="NAVD88", **SITE), "review")


def test_the_line_that_a_datum_step_prints_closes_it(series, plain):
    stepped = series - 0.4 * (series.index < "2010-03-01")
    doubted = surgemax.analyse(stepped, water={"rise": 0.1}, **SITE)
    assert {"datum_step", "two_zeros"} <= codes(doubted, "review")
    text = doubted.messages.query("code == 'datum_step'")["text"].iloc[0]
    line = yaml.safe_load(re.search(r"`(shift: .*?)`", text)[1])
    closed = surgemax.analyse(stepped, **line, **SITE)
    assert not {"datum_step", "two_zeros"} & codes(closed, "review")
    expected = plain.water_levels["level"].tolist()
    assert closed.water_levels["level"].tolist() == pytest.approx(expected, abs=0.03)


@settings(max_examples=3)
@given(st.sets(st.sampled_from([1, 2, 5, 200, 1000, 10_000]), min_size=2))
def test_asking_for_more_rows_changes_no_other_row_nor_the_verdict(series, plain, more):
    periods = [20, 50, 100, *more]
    longer = surgemax.analyse(
        series, return_periods=periods, design={"period": 100}, thresholds={"quay": 5.2}, **SITE
    )
    for name in ("recommended", "return_levels", "second_opinions", *list(WATER_COLUMNS)[:4]):
        rows = getattr(longer, name).query("period in (20, 50, 100)").reset_index(drop=True)
        pd.testing.assert_frame_equal(rows, getattr(plain, name), rtol=1e-5, obj=name)
    assert longer.verdict == plain.verdict
    assert longer.water_levels["long_extrapolation"].tolist() == [p > 150 for p in sorted(periods)]
    assert str(longer).splitlines()[2] == str(plain).splitlines()[2]


def test_the_one_year_level_is_passed_about_once_a_year(series):
    result = surgemax.analyse(series, return_periods=[1], **SITE)
    passed = (result.screened_maxima["maximum"] > result.recommended["level"][0]).mean()
    assert passed == pytest.approx(1 - np.exp(-1), abs=0.12)


def test_a_life_past_2100_is_marked_as_extended(series, plain):
    long = surgemax.analyse(series, design={"life": [2030, 2125]}, **SITE)
    future = long.future_levels
    assert future["extended"].equals(future["year"] > 2100) and future["year"].max() == 2150
    assert long.design_levels["extended"].all() and not plain.design_levels["extended"].any()
    assert (long.design_levels["level"] > plain.design_levels["level"]).all()


def test_the_hydrograph_peaks_at_the_predictive_level(plain):
    peaks = plain.hydrograph.loc[plain.hydrograph.groupby("period")["level"].idxmax()]
    assert peaks["hour"].tolist() == [0, 0, 0]
    assert peaks["level"].tolist() == pytest.approx(plain.water_levels["predictive"].tolist())


@pytest.mark.parametrize(
    ("keywords", "key"),
    [
        ({"output_datum": "NAVD88"}, "output_datum"),
        ({"shift": [{"from": "2001-01-01", "by": 1}, {"from": "2005-01-01", "by": 1}]}, "shift"),
        ({"shift": [{"from": "2031-01-01", "by": 1}]}, "shift"),
        ({"return_periods": [0.5]}, "return_periods"),
        ({"design": {"life": [2030, 2160]}}, "design.life"),
        ({"thresholds": {"quay": 17}}, "thresholds.quay"),
        ({"thresholds": {"quay": 2.2}}, "thresholds.quay"),
        ({"accept": {"trend": " "}}, "accept.trend"),
        ({"epoch": [1960, 1978]}, "epoch"),
        ({"holds": "surge", "output_datum": "MSL"}, "output_datum"),
    ],
)
def test_bad_input_is_refused_by_its_key(series, keywords, key):
    with pytest.raises(SurgemaxError, match=f"`{key}"):
        _ = surgemax.analyse(series["2009":], **SITE | keywords).flood_days


def test_a_closed_sheet_prints_on_two_pages_in_feet_with_text_as_text(series, tmp_path, program):
    why = "Levelled <i>again</i> & 100% {sure}"
    result = surgemax.analyse(
        series - 0.4 * (series.index < "2010-03-01"),
        name=AWKWARD_NAME,
        output_datum="MLLW",
        display_units="ft",
        return_periods=[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000],
        design={"period": 100, "life": [2033, 2122]},
        thresholds={"=quay $a$": 4.0},
        accept={"datum_step": why},
        **SITE,
    )
    assert result.verdict.grade == "accepted"
    pdf = printed(result.save(tmp_path), program("chromium"))
    text = subprocess.check_output([program("pdftotext"), "-layout", pdf, "-"], text=True)
    first, second, third, *_ = (" ".join(page.split()) for page in text.split("\f"))
    build = result.design_levels.query("period == 100 and scenario == 'ssp245'")["level"].item()
    assert AWKWARD_NAME in first and f"{build / 0.3048:.2f} ft above MLLW" in first
    assert all(part in second for part in ("<i>again</i>", surgemax.__version__, "Checked by"))
    assert third.startswith("Diagnostics")
    (feature,) = json.loads((tmp_path / "results/stations.geojson").read_text())["features"]
    assert feature["geometry"]["coordinates"] == pytest.approx([-63.58, 44.66])
    assert feature["properties"]["design_level"] == pytest.approx(build)
    assert feature["properties"]["datum"] == "MLLW of 2002-2020"


def test_a_second_step_prints_a_line_that_keeps_the_first_correction(series, plain):
    stepped = series - 0.4 * (series.index < "2010-03-01") - 0.5 * (series.index < "2002-07-01")
    half_done = surgemax.analyse(stepped, shift=[{"to": "2010-02-28", "by": 0.4}], **SITE)
    text = half_done.messages.query("code == 'datum_step'")["text"].iloc[0]
    line = yaml.safe_load(re.search(r"`(shift: .*?)`", text)[1])
    assert [shift["by"] for shift in line["shift"]] == pytest.approx([0.9, 0.4], abs=0.06)
    assert "datum_step" not in codes(surgemax.analyse(stepped, **line, **SITE), "review")


def test_the_order_of_scenarios_changes_neither_their_levels_nor_the_headline(series, plain):
    shuffled = surgemax.analyse(
        series, design={"scenarios": ["ssp245", "ssp585", "ssp126"]}, **SITE
    )
    ours, before = (r.design_levels.set_index(["scenario", "period"]) for r in (shuffled, plain))
    pd.testing.assert_frame_equal(ours.sort_index(), before.sort_index())
    assert middle_design(shuffled.overview)["scenario"] == "ssp245"


def test_a_later_water_year_swallows_none_of_a_rise_that_has_no_baseline(series, tmp_path):
    (rise := tmp_path / "rise.csv").write_text("year,rise (m)\n2020,0\n2050,0.3\n2100,0.8\n")
    now, later = (
        surgemax.analyse(series, design={"projections": str(rise)}, **year, **SITE).design_levels
        for year in ({}, {"water": {"year": 2050}})
    )
    assert later["level"].tolist() == pytest.approx(now["level"].tolist(), abs=1e-3)


def test_a_known_flood_above_the_predictive_level_is_remarked_on(series, plain):
    top, site = plain.water_levels["predictive"][0], SITE | {"design": {"period": 20}}
    great, modest = (
        surgemax.analyse(series, floods=[{"time": "1990-01-01", "level": top + more}], **site)
        for more in (1.0, -0.3)
    )
    assert "flood_above_level" in codes(great, "remark") - codes(modest, "remark")


def test_the_hydrograph_and_flood_days_are_plotted_from_their_tables(series, plain):
    peaks = [max(line.get_ydata()) for line in plain.plot("hydrograph").axes[0].lines]
    assert max(peaks) == pytest.approx(plain.hydrograph["level"].max())
    assert "quay" in plain.plot("flood_days").axes[0].get_title(loc="left")
    with pytest.raises(SurgemaxError, match="`thresholds`"):
        surgemax.analyse(series["2015":], **SITE).plot("flood_days")
