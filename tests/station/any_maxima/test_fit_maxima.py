import inspect
import io
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import genextreme
from support.notes import codes

from surgemax import ShapePrior, SurgemaxError, block_maxima, fit_bayes, fit_maxima
from surgemax.cli.main import main
from surgemax.common.seeds import generator
from surgemax.config.settings import StationSettings
from surgemax.extremes.estimators.levels import LEVEL_COLUMNS, level_table
from surgemax.extremes.maxima import blocks_of
from surgemax.station.any_maxima import entry, gaps
from surgemax.station.as_read.maxima import PAPER_YEARS

PEAKS = pd.Series(np.random.default_rng(0).gumbel(500, 100, 40), range(1970, 2010))


def test_plymouths_published_level(reference, capsys):
    path = reference / "reference/plymouth_maxima.csv"
    assert main(["fit", str(path), "--csv", "--replicates", "20"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    row = table.set_index(["estimator", "period"]).loc["exposure", 100]
    assert list(table) == LEVEL_COLUMNS
    numbers = row[["level", "profile_lower", "profile_upper"]].tolist()
    assert numbers == pytest.approx([215.5, 180.84, 370.05], abs=0.03)


def test_a_stations_maxima_give_the_stations_rows_in_any_order(reference):
    maxima = pd.read_csv(reference / "reference/providence_maxima.csv")
    expected = level_table(blocks_of(maxima), [20, 50, 100], 30, generator(1, "bootstrap"))
    pd.testing.assert_frame_equal(fit_maxima(maxima[::-1], replicates=30).levels, expected)


def test_the_defaults_are_a_stations():
    station = StationSettings()
    own = {name: each.default for name, each in inspect.signature(fit_maxima).parameters.items()}
    assert (list(own["periods"]), own["seed"]) == (station.return_periods, station.seed)
    assert (own["replicates"], own["min_blocks"]) == (
        station.bootstrap.replicates,
        PAPER_YEARS,
    )
    assert station.blocks.min_end_share == entry.MIN_END_SHARE
    trial = {
        "trials": gaps.TRIALS,
        "min_share": gaps.COMPLETE_SHARE,
        "min_years": gaps.FEWEST_COMPLETE,
    }
    assert station.gap_trial.model_dump() == trial


@pytest.mark.parametrize(
    ("columns", "count", "note"),
    [
        ({}, 1, "needs_counts"),
        ({"missing": 0.05, "ecdf": 0.99}, 6, "needs_ecdf"),
        ({"observed": 360, "size": 365}, 6, "needs_ecdf"),
        ({"observed": 360, "size": 365, "ecdf": 0.99}, 7, None),
    ],
)
def test_every_estimator_that_the_input_allows(columns, count, note):
    fit = fit_maxima(PEAKS.to_frame("peak").assign(**columns), periods=[10], replicates=10)
    assert len(fit.levels) == count and codes(fit.notes) & {"needs_counts", "needs_ecdf"} == {
        note
    } - {None}


def test_minima_and_period_1_agree_with_scipy():
    lows = 2000 - PEAKS
    levels = fit_maxima(lows, minima=True, periods=[1, 50], replicates=200).levels
    shape, location, scale = genextreme.fit(-lows, 0, loc=-1500, scale=100)
    expected = [-location, -genextreme.isf(0.02, shape, location, scale)]
    assert levels["level"].tolist() == pytest.approx(expected, rel=1e-4)
    for low, high in [("lower", "upper"), ("profile_lower", "profile_upper")]:
        assert levels["level"].between(levels[low], levels[high]).all()


def test_a_prior_is_used_only_if_given():
    prior = ShapePrior(0.1, 0.1, 3)
    plain, fit = (fit_maxima(PEAKS, periods=[100], replicates=10, prior=p) for p in (None, prior))
    assert plain.levels["level"].tolist() == fit.levels["level"].tolist()[:-1]
    assert fit.levels["level"].iloc[-1] == fit_bayes(PEAKS, prior=prior).return_level(100)


@pytest.mark.parametrize(
    ("keywords", "code"),
    [
        ({"min_blocks": 41}, "too_few_blocks"),
        ({"periods": [0.5]}, "bad_period"),
        ({"first_month": 13}, "bad_setting"),
        ({"units": "ft"}, "bad_setting"),
    ],
)
def test_bad_settings_are_named(keywords, code):
    with pytest.raises(SurgemaxError, match=f"`{next(iter(keywords))}`") as caught:
        fit_maxima(PEAKS, **keywords)
    assert caught.value.code == code


def test_the_manuals_river(tmp_path, monkeypatch, capsys):
    page = (Path(__file__).parents[3] / "docs/any-maxima.md").read_text()
    recipe, command, shown = re.findall(r"(?s)```\w*\n(.*?)```", page)
    monkeypatch.chdir(tmp_path)
    exec(recipe, {})
    assert main(shlex.split(command)[1:]) == 0
    assert set(shown.splitlines()) <= set(capsys.readouterr().out.splitlines())
    written = {path.name for path in (tmp_path / "river").iterdir()}
    assert {
        "return_levels.tex",
        "return_levels.pdf",
        "pp.png",
        "qq.png",
        "gap_trial.csv",
    } <= written
    # The gaps are all in the first months of a year.
    assert pd.read_csv("river/missingness.csv")["calibrated_p_value"][0] < 0.01
    again = fit_maxima(block_maxima("river.csv", first_month=10), periods=[100], replicates=10)
    assert again.levels["level"].tolist() == pytest.approx(
        pd.read_csv("river/return_levels.csv")["level"].tolist()
    )
