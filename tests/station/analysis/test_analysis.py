"""`surgemax.read` and `surgemax.analyse`, on a synthetic gauge."""

import re
import subprocess
import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib.figure import Figure
from support.project import AWKWARD_NAME, synthetic_series

import surgemax
from surgemax import SurgemaxError

QUICK = {"bootstrap": {"replicates": 20}, "gap_trial": {"trials": 5}, "latitude": 45}
SPIKE = pd.Timestamp("2005-06-01 12:00")


@pytest.fixture(scope="module")
def series():
    return synthetic_series(years=(2001, 2020)).set_index("time")["level"]


@pytest.fixture(scope="module")
def result(series):
    return surgemax.analyse(series, name=AWKWARD_NAME, datum="<CD>", **QUICK)


@pytest.fixture(scope="module")
def spiked(series):
    return series.mask(series.index == SPIKE, series + 4)


def test_a_file_and_its_series_give_the_same(series, result, tmp_path):
    series.to_csv(tmp_path / "gauge.csv")
    read = surgemax.read(tmp_path / "*.csv", timezone="UTC")
    assert str(read.index.tz) == "UTC"
    assert read.to_numpy().tolist() == series.to_numpy().tolist()
    pd.testing.assert_frame_equal(surgemax.analyse(read, **QUICK).recommended, result.recommended)


def test_a_messy_series_is_tidied_with_notes(series, result):
    filled = series.asfreq("h")
    between = filled.set_axis(filled.index + pd.Timedelta(minutes=30))
    messy = pd.concat([filled, between]).sample(frac=1, random_state=0)
    analysis = surgemax.analyse(messy, **QUICK)
    pd.testing.assert_frame_equal(analysis.maxima, result.maxima)
    assert all(word in " ".join(analysis.notes) for word in ("Assumed UTC", "without a level"))


def test_the_recommendation_is_the_bayes_fit_and_waits_for_no_bootstrap(series):
    analysis = surgemax.analyse(
        series, return_periods=np.array([100, 20]), prior={"weather": False}
    )
    table, maxima = analysis.recommended, analysis.screened_maxima
    assert {"levels", "trial", "gaps", "opinions"}.isdisjoint(vars(analysis.steps))
    fit = surgemax.fit_bayes(
        *(maxima[name] for name in ("maximum", "observed", "size")),
        cut_off=maxima["cut_off"],
        prior=analysis.fit.prior,
    )
    assert table["level"].tolist() == pytest.approx(fit.return_level([20, 100]))
    assert table["predictive"].tolist() == pytest.approx(fit.predictive_level([20, 100]))
    assert table["unscreened"].equals(table["level"])


def test_years_read_every_third_hour_count_as_whole_years(series, result):
    thinned = surgemax.analyse(
        series[(series.index.hour % 3 == 0) | (series.index.year > 2015)], **QUICK
    )
    maxima, hourly = thinned.screened_maxima, result.screened_maxima
    assert maxima["coarse"].equals(maxima["year"] <= 2015)
    assert (maxima["observed"] - hourly["observed"]).abs().max() < 24
    levels = thinned.recommended["level"] / result.recommended["level"]
    assert levels.between(0.95, 1.02).all()


def test_editing_a_table_changes_no_other(result):
    table = result.screened_maxima
    table["maximum"] = 0.0
    assert result.screened_maxima["maximum"].min() > 0


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"lattitude": 4}, "unknown key `lattitude`. Did you mean `latitude`?"),
        ({"water": {"raise": 1}}, "unknown key `water.raise`. Did you mean `rise`?"),
        ({"simulation": {}}, "unknown key `simulation`"),
        ({"latitude": 95}, "`latitude`: Input should be less than or equal to 90"),
        ({"service": "noaa"}, "either a record or `service`"),
        ({"floods": [{"time": "2990-01-01", "level": 9}]}, "`floods[1].time`: 2990-01-01 is in"),
        ({"floods": "gone.csv"}, "gone.csv"),
    ],
)
def test_a_wrong_keyword_gets_the_configs_error(series, keywords, message):
    with pytest.raises(SurgemaxError, match=re.escape(message)):
        surgemax.analyse(series, **keywords)


def test_read_refuses_a_wrong_keyword_and_analyse_no_record():
    with pytest.raises(SurgemaxError, match="Did you mean `timezone`"):
        surgemax.read("a.csv", time_zone="UTC")
    with pytest.raises(SurgemaxError, match="Give a series or files"):
        surgemax.analyse()


def test_the_line_under_a_sketch_overrules_the_screening(spiked, result, tmp_path):
    screened = surgemax.analyse(spiked, **QUICK)
    top = screened.recommended.iloc[-1]
    assert top["level"] == pytest.approx(result.recommended["level"].iloc[-1], rel=0.005)
    assert screened.maxima["maximum"].max() > 3.5
    page = screened.save(tmp_path).read_text()
    assert not re.search(r"\de\d+\b(?= / |</td>)", page)

    def line(key):
        return yaml.safe_load(re.search(rf"<code>({key}: \[\[.*?)</code>", page)[1])

    kept = surgemax.analyse(spiked, exclude_flags=["spike"], **line("keep"), **QUICK)
    assert kept.recommended["level"].iloc[-1] == pytest.approx(top["unscreened"], rel=0.005)
    assert kept.maxima["maximum"].max() > 3.5
    excluded = surgemax.analyse(spiked, **line("exclude"), **QUICK).screened_maxima
    second = screened.screened_maxima["maximum"].nlargest(2)
    assert excluded["maximum"].max() < second.iloc[0]
    assert not excluded["cut_off"].any()


def test_settings_reach_the_answer(series, result):
    moved = surgemax.analyse(series, water={"rise": 0.5}, prior={"centre": 0.4}, **QUICK)
    for column in ("level", "low", "high", "predictive"):
        rise = moved.water_levels[column] - result.water_levels[column]
        assert rise.tolist() == pytest.approx([0.5] * 3)
    assert moved.recommended["level"].iloc[-1] > 1.1 * result.recommended["level"].iloc[-1]


def test_it_shows_itself_with_text_as_text(result):
    assert repr(result) == f"<Analysis of {AWKWARD_NAME!r}, 2001-2020>"
    level = result.recommended["level"].iloc[-1]
    assert f"100-year  {level:.2f} m" in str(result)
    page = result._repr_html_()
    assert f"<strong>{level:.2f}</strong>" in page
    assert "&lt;CD&gt;" in page
    assert "<b>" not in page


def test_plots_show_the_levels_on_any_axes(result):
    with matplotlib.rc_context({"font.size": 17}):
        assert f"{result.recommended['level'].iloc[-1]:.2f} m" in result.plot()._repr_svg_()
        assert matplotlib.rcParams["font.size"] == 17
    axes = Figure().subplots()
    assert result.plot("water", axes) is axes.figure
    assert f"{result.water_levels['level'].iloc[-1]:.2f} m" in [t.get_text() for t in axes.texts]


def test_a_users_process_is_left_as_it_was(series, tmp_path):
    series["2011":].to_csv(tmp_path / "gauge.csv")
    script = """if True:
        import gc, sys, matplotlib, surgemax
        before = matplotlib.rcParams["font.size"], gc.get_threshold()
        result = surgemax.analyse("gauge.csv", bootstrap={"replicates": 20})
        result.verdict, result.plot()
        assert before == (matplotlib.rcParams["font.size"], gc.get_threshold())
        assert {"scipy.stats", "scipy.signal", "snakemake"}.isdisjoint(sys.modules)
        import utide
        assert utide.solve
    """
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
