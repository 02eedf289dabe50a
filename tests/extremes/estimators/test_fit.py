import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import genextreme

from surgemax import Status, SurgemaxError, fit_gev
from surgemax.extremes.estimators import fit as fit_module
from surgemax.extremes.estimators.registry import ESTIMATORS, PAPER_ESTIMATORS


def sample(seed, shape=(40,), tail=0.1):
    rng = np.random.default_rng(seed)
    maxima = genextreme.rvs(-tail, 1, 0.3, size=shape, random_state=rng)
    observed = 100 - (rng.random(shape) < 0.4) * rng.integers(1, 60, shape)
    return maxima, {
        "observed": observed,
        "size": 100,
        "ecdf": genextreme.cdf(maxima, -tail, 1, 0.3) ** 0.01,
    }


def parameters(fit):
    return np.array([fit.location, fit.scale, fit.shape])


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize("estimator", [*PAPER_ESTIMATORS, "exposure"])
def test_providence_matches_r_in_metres_and_millimetres(reference, estimator, unit):
    table = pd.read_csv(reference / "reference/providence_maxima.csv").query("year <= 2020")
    known = pd.read_csv(reference / "reference/providence_fits.csv", index_col=0).loc[estimator]
    fit = fit_gev(
        unit * table["maximum"], estimator, table["observed"], table["size"], table["ecdf"]
    )
    assert fit.converged
    assert parameters(fit) / [unit, unit, 1] == pytest.approx(known.iloc[:3].to_numpy(), abs=1e-4)
    assert fit.return_level([20, 50, 100]) / unit == pytest.approx(
        known.iloc[4:].to_numpy(), abs=1e-3
    )
    if unit == 1:
        assert fit.log_likelihood == pytest.approx(known["objective"], abs=1e-3)


def test_plymouth_matches_the_published_fits(reference):
    table = pd.read_csv(reference / "reference/plymouth_maxima.csv")
    adjusted = fit_gev(table["maxima"], "exposure", table["notNA"], table["n"])
    assert parameters(adjusted) == pytest.approx([128.77, 18.81, 0.00], abs=0.02)
    assert adjusted.log_likelihood == pytest.approx(-120.533, abs=0.001)
    assert adjusted.return_level(100) == pytest.approx(215.5, abs=0.05)
    assert parameters(fit_gev(table["maxima"])) == pytest.approx([126.52, 25.50, -0.28], abs=0.02)


def test_likelihood_and_levels_agree_with_scipy():
    maxima, _ = sample(0)
    fit = fit_gev(maxima)
    fitted = genextreme(-fit.shape, fit.location, fit.scale)
    assert fit.log_likelihood == pytest.approx(fitted.logpdf(maxima).sum())
    assert fit.return_level(100) == pytest.approx(fitted.isf(0.01))
    assert fit.log_likelihood >= genextreme.logpdf(maxima, *genextreme.fit(maxima)).sum()


@given(
    st.integers(0, 10**6), st.sampled_from(list(ESTIMATORS)), st.floats(-9, 9), st.floats(-100, 100)
)
def test_units_and_datum_change_nothing(seed, estimator, power, datum):
    maxima, gaps = sample(seed)
    plain, moved = (fit_gev(m, estimator, **gaps) for m in (maxima, (maxima + datum) * 10**power))
    assert plain.converged == moved.converged
    back = parameters(moved) / [10**power, 10**power, 1] - [datum, 0, 0]
    np.testing.assert_allclose(back, parameters(plain), atol=1e-5)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_a_fit_does_not_depend_on_its_batch(estimator, monkeypatch):
    maxima, gaps = sample(1, (4, 10, 15))
    together = fit_gev(maxima, estimator, **gaps)
    monkeypatch.setattr(fit_module, "BATCH_VALUES", 1)
    alone = fit_gev(maxima, estimator, **gaps)
    assert together.return_level([20, 50]).shape == (4, 10, 2)
    np.testing.assert_array_equal(together.status, alone.status)
    np.testing.assert_allclose(parameters(together), parameters(alone), rtol=1e-9)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_without_gaps_every_estimator_is_the_ordinary_fit(estimator):
    maxima, gaps = sample(2)
    fit = fit_gev(maxima, estimator, 100, 100, gaps["ecdf"])
    assert parameters(fit) == pytest.approx(parameters(fit_gev(maxima)), abs=1e-6)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_empty_blocks_are_dropped_and_counted(estimator):
    maxima, gaps = sample(3)
    plain = fit_gev(maxima, estimator, **gaps)
    padded = fit_gev(
        np.append(maxima, [np.nan, 99]),
        estimator,
        np.append(gaps["observed"], [0, 0]),
        100,
        np.append(gaps["ecdf"], [np.nan, 1]),
    )
    assert padded.blocks == plain.blocks
    assert parameters(padded) == pytest.approx(parameters(plain), abs=1e-6)


def test_discard_keeps_exactly_a_tenth_missing():
    maxima, _ = sample(4)
    fit = fit_gev(maxima, "discard", np.repeat([90, 89], [30, 10]), 100)
    assert parameters(fit) == pytest.approx(parameters(fit_gev(maxima[:30])), abs=1e-6)


def test_a_censored_maximum_below_the_support_counts_for_nothing_unless_enclosed():
    maxima, _ = sample(5, (60,), tail=0.5)
    with_low, observed = np.append(maxima, -1), np.append(np.full(60, 100), 50)
    free = fit_gev(with_low, "hard", observed, 100)
    assert free.location - free.scale / free.shape > -1
    assert parameters(free) == pytest.approx(parameters(fit_gev(maxima)), abs=1e-6)
    held = fit_gev(with_low, "hard", observed, 100, enclose=True)
    assert -1.0001 < held.location - held.scale / held.shape < -1


@pytest.mark.parametrize(
    ("maxima", "estimator", "observed", "status"),
    [
        ([1, 2], "obs", 9, Status.TOO_FEW_BLOCKS),
        ([np.nan] * 5, "obs", 0, Status.TOO_FEW_BLOCKS),
        ([2] * 20, "obs", 9, Status.NO_SPREAD),
        ([1, 2, 3, 5], "hard", 8, Status.ALL_CENSORED),
        ([0, 0.9, 0.99, 0.999, 1, 1, 1], "obs", 9, Status.SHAPE_BOUND),
        ([0, 0, 0, 0, 0, 1, 30], "obs", 9, Status.NO_MAXIMUM),
    ],
)
def test_a_failed_fit_has_a_reason_and_no_numbers(maxima, estimator, observed, status):
    fit = fit_gev(maxima, estimator, observed, 9)
    assert not fit.converged
    assert (fit.status, fit.reason) == (status, status.reason)
    assert np.isnan([*parameters(fit), fit.return_level(100)]).all()


def test_no_samples_give_no_fits():
    assert fit_gev(np.empty((0, 20))).return_level(50).shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"estimator": "best"}, "Unknown estimator 'best'"),
        ({"estimator": "hard"}, "needs `observed` and `size`"),
        ({"estimator": "soft_c", "observed": 5, "size": 9}, "needs `ecdf`"),
        ({"observed": [1, 2], "size": 9}, "Shapes do not match"),
        ({"observed": 10, "size": 9}, "between 0 and `size`"),
        ({"observed": np.nan, "size": 9}, "between 0 and `size`"),
        ({"ecdf": 97}, "between 0 and 1"),
        ({"maxima": [1, np.inf, 2]}, "infinite"),
        ({"maxima": [1, np.nan, 2], "observed": 5}, "is NaN"),
        ({"maxima": ["a"]}, "array of numbers"),
        ({"maxima": 3}, "must have shape"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(SurgemaxError, match=message):
        fit_gev(**{"maxima": [1, 2, 4]} | arguments)


def test_periods_run_from_the_level_passed_once_a_block_on_average():
    fit = fit_gev(sample(0)[0])
    assert fit.return_level(1) == pytest.approx(fit.location)  # where -log G is 1
    with pytest.raises(SurgemaxError) as caught:
        fit.return_level(0.9)
    assert caught.value.code == "bad_period"


@pytest.mark.parametrize("estimator", ["hard", "soft_uc", "soft_c", "em", "exposure", "discard"])
def test_shares_give_the_answer_of_counts_or_are_refused(estimator):
    maxima, gaps = sample(0)
    observed = np.resize([8760, 7884, 8760, 5000], len(maxima))
    counted = fit_gev(maxima, estimator, observed, 8760, gaps["ecdf"])
    for scale, size in [(1, 1), (100, 100), (1, 8760)]:
        arguments = maxima, estimator, scale * observed / 8760, size, gaps["ecdf"]
        if estimator == "soft_c" or scale != size:
            with pytest.raises(SurgemaxError) as caught:
                fit_gev(*arguments)
            assert caught.value.code == "shares_for_counts"
        else:
            assert parameters(fit_gev(*arguments)) == pytest.approx(parameters(counted), abs=1e-5)
