import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.stats import chi2, genextreme

from surgemax import SurgemaxError, fit_gev
from surgemax.extremes.bayesian.positions import gap_adjusted
from surgemax.extremes.blocks import as_blocks
from surgemax.extremes.estimators.bootstrap import bootstrap_spread, resample
from surgemax.extremes.estimators.levels import level_table
from surgemax.extremes.estimators.profile import profile_interval


def test_plymouth_profile_limits(reference):
    table = pd.read_csv(reference / "reference/plymouth_maxima.csv")
    blocks, _ = as_blocks(table["maxima"], table["notNA"], table["n"])
    assert np.ravel(profile_interval(blocks, "exposure", 100)) == pytest.approx(
        [180.84, 370.05], abs=0.02
    )


@pytest.mark.parametrize(("shape", "period"), [(-0.3, 100), (0.0, 2), (0.4, 50), (0.1, 1)])
def test_scipy_finds_the_critical_deviance_at_each_limit(shape, period):
    maxima = genextreme.rvs(-shape, size=50, random_state=1)
    fit = fit_gev(maxima)
    for limit in np.ravel(profile_interval(as_blocks(maxima)[0], "obs", period)):

        def cost(point, limit=limit):
            scale, c = np.exp(point[0]), point[1]
            height = 0 if period == 1 else genextreme.isf(1 / period, c)
            return genextreme.nnlf((c, limit - scale * height, scale), maxima)

        best = minimize(cost, [np.log(2 * fit.scale), 0.01], method="Nelder-Mead", tol=1e-8)
        assert 2 * (best.fun + fit.log_likelihood) == pytest.approx(chi2.ppf(0.95, 1), abs=1e-3)


def test_a_weighted_likelihood_has_no_profile_interval():
    with pytest.raises(SurgemaxError, match="true likelihood"):
        profile_interval(as_blocks([1, 2, 4], 5, 9)[0], "soft_uc", 50)


def test_resampled_blocks_keep_their_own_counts():
    index = np.arange(1.0, 21).reshape(2, 10)
    drawn = resample(
        as_blocks(index, index, 2 * index, index / 20)[0], 50, np.random.default_rng(0)
    )
    np.testing.assert_array_equal(
        [drawn.observed, drawn.size / 2, 20 * drawn.ecdf], [drawn.maxima] * 3
    )
    assert drawn.maxima[:50].max() <= 10 < drawn.maxima[50:].min()


def test_the_bootstrap_error_is_the_sampling_error():
    rng = np.random.default_rng(0)
    true_error = fit_gev(rng.gumbel(size=(4000, 200))).return_level(20).std()
    resampled = resample(as_blocks(rng.gumbel(size=(40, 200)))[0], 200, rng)
    spread = bootstrap_spread(resampled, 200, "obs", [20])
    assert spread.se.mean() == pytest.approx(true_error, rel=0.1)
    assert (spread.upper - spread.lower).mean() == pytest.approx(3.92 * true_error, rel=0.1)


def test_mostly_failed_refits_give_no_interval():
    samples = np.vstack([np.random.default_rng(0).gumbel(size=(4, 50)), np.ones((6, 50))])
    spread = bootstrap_spread(as_blocks(samples)[0], 10, "obs", [20])
    assert spread.failed[0] == 0.6
    assert np.isnan([spread.se, spread.lower, spread.upper]).all()


def test_with_no_complete_year_hard_is_an_empty_cell_with_its_reason():
    rng = np.random.default_rng(0)
    blocks, _ = as_blocks(rng.gumbel(size=40), 95, 100, 0.99)
    table = level_table(blocks, [20, 50], 100, rng).set_index("estimator")
    assert table.loc["hard", "level"].isna().all()
    assert table.loc["hard", "note"].str.contains("no complete block").all()
    exposure = table.loc["exposure"]
    assert exposure["level"].between(exposure["profile_lower"], exposure["profile_upper"]).all()


def test_gap_adjusted_maxima_follow_the_complete_years_law():
    rng = np.random.default_rng(0)
    observed = rng.integers(10, 101, 5000)
    maxima = genextreme.ppf(rng.random(5000) ** (100 / observed), -0.2)
    table = gap_adjusted(
        pd.DataFrame({"maximum": maxima, "observed": observed, "size": 100}), 0, 1, 0.2
    )
    assert (table["probability"] - table["expected_probability"]).abs().max() < 1.63 / 5000**0.5
    assert table["level"].to_numpy() == pytest.approx(genextreme.ppf(table["probability"], -0.2))
