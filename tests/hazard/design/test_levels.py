"""A synthetic gauge placed at Newport, and then real ones."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.project import QUICK, sea

import surgemax
from surgemax.extremes.bayesian.posterior import fit_bayes
from surgemax.hazard.design.ar6 import shipped_projection
from surgemax.hazard.design.levels import Hazard, design_levels, future_levels
from surgemax.hazard.design.projection import Scenario

BASE = sea(years=(1991, 2020))
YEARS = np.arange(len(BASE)) / 8766 + 1991
NEWPORT = {"latitude": 41.505, "longitude": -71.327}


def analysed(series=BASE, **more):
    return surgemax.analyse(series, **NEWPORT | QUICK | {"cyclones": {"use": False}} | more)


def said(result):
    return {note.code: note.weight.name for note in result.stages.design.notes}


@pytest.fixture(scope="module")
def rising():
    return analysed(BASE + 2 + 0.007 * (YEARS - 2005))


def test_whole_lifetimes_pass_the_design_level_as_often_as_stated(rising):
    """The posterior's own nodes give each life a GEV, and AR6's quantiles one rise."""
    rng, lives, years = np.random.default_rng(1), 40_000, np.arange(2030, 2081)
    fit = rising.stages.water.posterior.fit
    nodes = fit.mixture
    node = rng.choice(len(nodes.weight), lives, p=nodes.weight / nodes.weight.sum())
    rate = rng.gamma(nodes.gamma_shape[node], 1 / nodes.gamma_shape[node])
    given = shipped_projection(tuple(NEWPORT.values())).scenarios["ssp585"]
    by_year = [np.interp(years, given.years, row) for row in given.rises]
    scores, known = rng.normal(size=(lives, 1)), stats.norm.ppf(given.quantiles)
    segment = np.clip(np.searchsorted(known, scores[:, 0]), 1, 4)
    low, high = np.array(by_year)[segment - 1], np.array(by_year)[segment]
    rise = (
        low + (high - low) * (scores - known[segment - 1, None]) / np.diff(known)[segment - 1, None]
    )
    grid = np.linspace(1, 6, 1001)
    passes = np.exp(np.minimum([nodes.log_passes((z - fit.origin) / fit.unit) for z in grid], 50))
    for row in rising.design_levels.query("scenario == 'ssp585'").itertuples():
        height = np.searchsorted(
            grid, row.level - rising.stages.design.baseline_level - rise - 0.0025
        )
        passed = rng.poisson(np.minimum(rate[:, None] * passes[height, node[:, None]], 1e6)) > 0
        share = passed.mean(axis=1)
        assert share.mean() == pytest.approx(1 / row.period, abs=3.5 * stats.sem(share))


def tables(fit, periods, rise_sd):
    """Under a normal rise whose median is 1 m in 2150."""
    rises = np.outer([1 - rise_sd, 1 + rise_sd], [0, 1])
    scenarios = {"a": Scenario(np.array([2020, 2150]), stats.norm.cdf([-1, 1]), rises)}
    todays = dict(zip(periods, fit.predictive_level(periods), strict=True))
    hazard = Hazard.of(fit, periods)
    return (
        future_levels(hazard, 0, scenarios, 2020, todays),
        design_levels(hazard, 0, scenarios, (2030, 2150), todays),
    )


@pytest.fixture(scope="module", params=[(10, 0.2), (60, -0.2)])
def fit(request):
    years, shape = request.param
    return fit_bayes(stats.genextreme.ppf((np.arange(years) + 0.5) / years, -shape, 1, 0.15))


@pytest.mark.parametrize("rise_sd", [0.03, 0.4])
def test_future_intervals_hold_95_percent_of_drawn_levels(fit, rise_sd):
    rng, draws, nodes = np.random.default_rng(2), 100_000, fit.mixture
    node = rng.choice(len(nodes.weight), draws, p=nodes.weight / nodes.weight.sum())
    rate = (
        np.exp(nodes.log_rate[node]) * rng.gamma(nodes.gamma_shape[node]) / nodes.gamma_shape[node]
    )
    future, _ = tables(fit, [1, 100, 10_000], rise_sd)
    for row in future.query("year == 2150").itertuples():
        passes = 1 if row.period == 1 else -np.log1p(-1 / row.period)
        shape = nodes.shape[node]
        height = nodes.anchor[node] + nodes.width[node] * ((rate / passes) ** shape - 1) / shape
        level = fit.origin + fit.unit * height + rng.normal(1, rise_sd, draws)
        outside = [np.mean(level < row.low), np.mean(level > row.high)]
        assert outside == pytest.approx([0.025, 0.025], abs=0.003)


def test_before_any_rise_the_future_is_today(fit):
    periods = [1, 2, 100, 10_000]
    now = tables(fit, periods, 0.3)[0].query("year == 2020")
    np.testing.assert_allclose(now[["low", "high"]].T, fit.interval(periods), atol=1e-6)
    np.testing.assert_allclose(now["level"], fit.predictive_level(periods), atol=1e-6)
    np.testing.assert_allclose(now["chance_of_todays"], [1 - np.exp(-1), 0.5, 0.01, 1e-4])


def test_a_row_does_not_depend_on_the_other_periods(fit):
    for alone, among in zip(tables(fit, [100], 0.3), tables(fit, [1, 90, 100], 0.3), strict=True):
        among = among.query("period == 100").reset_index(drop=True)
        pd.testing.assert_frame_equal(alone, among, check_exact=True)


def test_the_projection_stands_on_the_baselines_mean_level(rising):
    assert rising.stages.design.baseline_level == pytest.approx(2, abs=0.01)
    row = rising.future_levels.query("scenario == 'ssp245' and year == 2050").iloc[-1]
    assert (
        row["rise_low"] < row["rise"] == 0.35 < row["rise_high"] and row["chance_of_todays"] > 0.01
    )
    top = rising.design_levels.iloc[-1]
    assert top["level"] - top["allowance"] == pytest.approx(
        rising.water_levels["predictive"].iloc[-1]
    )
    assert f"ssp585  {top['level']:.2f} m" in str(rising)
    assert "Newport, 1 km" in rising.stages.design.basis


def test_with_no_rise_the_design_level_is_todays_predictive_one(tmp_path):
    (tmp_path / "none.csv").write_text("year,rise\n2020,0\n2100,0\n")
    result = surgemax.analyse(
        BASE + 0.01 * (YEARS - 2005), design={"projections": tmp_path / "none.csv"}
    )
    predictive = result.water_levels["predictive"].tolist()
    assert result.design_levels["level"].tolist() == pytest.approx(predictive, abs=1e-6)
    future = result.future_levels
    assert (future["chance_of_todays"] * future["period"]).to_numpy() == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(("pace", "caption"), [(0.03, "A dot marks"), (0.0001, "In none of these")])
def test_todays_level_comes_yearly_once_the_sea_has_closed_the_distance(tmp_path, pace, caption):
    (tmp_path / "rise.csv").write_text(f"year,rise\n2020,0\n2100,{80 * pace}\n")
    result = analysed(design={"projections": tmp_path / "rise.csv"})
    yearly, rare = result.stages.water.posterior.fit.predictive_level([1 / (1 - np.exp(-1)), 100])
    year = 2020 + np.ceil((rare - yearly) / pace)
    assert list(result.stages.design.yearly_by.values()) == [year if year <= 2100 else None]
    assert caption in result.save(tmp_path).read_text()


def test_a_rise_of_the_users_own_is_not_counted_twice(rising):
    twice = analysed(BASE + 2 + 0.007 * (YEARS - 2005), water={"rise": 0.5})
    pd.testing.assert_frame_equal(twice.design_levels, rising.design_levels)
    assert "rise_not_added" in said(twice)


def test_a_record_without_the_baseline_is_bridged_and_sinking_land_is_noticed():
    early = sea(years=(1961, 1985))
    bridged = analysed(early + 0.007 * (np.arange(len(early)) / 8766 - 44))
    assert bridged.stages.design.baseline_level == pytest.approx(0, abs=0.03)
    assert "baseline_bridged" in said(bridged)
    sinking = analysed(BASE + 0.02 * (YEARS - 2005))
    assert said(sinking)["rise_unlike_projected"] == "REVIEW"


@pytest.mark.parametrize(
    ("settings", "fault"),
    [
        ({"latitude": None}, "no_position"),
        ({"latitude": 41.88, "longitude": -87.6}, "not_at_sea"),
        ({"latitude": 39.7, "longitude": -105}, "not_at_sea"),
        ({"design": {"life": [2000, 2080]}}, "life_not_covered"),
        ({"design": {"scenarios": ["rcp85"]}}, "scenario_unknown"),
        ({"design": {"projections": "gone.csv"}}, "file_missing"),
    ],
)
def test_what_stands_in_the_way_is_said_and_todays_levels_are_given(settings, fault):
    result = analysed(BASE["2009":], **settings)
    assert result.design_levels.empty and result.future_levels.empty
    assert result.stages.design.fault == fault and len(result.water_levels) == 3


@pytest.mark.parametrize(
    ("id", "rise", "level"),
    [("h057", 0.238, 2.81), ("h242", 0.288, 3.21), ("h253", 0.35, 3.57), ("h551", 0.194, 4.84)],
)
def test_real_records_match_an_independent_prototype(reference, id, rise, level):
    result = surgemax.analyse(reference / f"world/{id}.nc", cyclones={"use": False})
    assert (
        result.future_levels.query("scenario == 'ssp245' and year == 2050")["rise"].iloc[0] == rise
    )
    ours = result.design_levels.query("scenario == 'ssp245' and period == 100")["level"].item()
    assert ours == pytest.approx(level, abs=0.04)
