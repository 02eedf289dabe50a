from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.posterior_oracle import summed

from surgemax import SurgemaxError
from surgemax.config.prior import Prior
from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.extremes.bayesian.fit_check import check_fit
from surgemax.extremes.bayesian.posterior import fit_bayes, fit_posterior
from surgemax.extremes.bayesian.priors import ShapePrior, WeatherPrior, surge_prior

WEATHER = WeatherPrior(1.0, 0.1, 0.2, 0.3, 0.05, 0.12)
SHAPE = WEATHER.on_shape(surge_prior())
MAXIMA = gev.from_gumbel(np.random.default_rng(1).gumbel(size=15), 1.2, 0.2, 0.05)
INF = np.inf
CASES = {
    "one maximum": ([1.2], [1.2], [1]),
    "a year in two halves": ([0.8, 1.3], [0.8, 1.3], [0.4, 0.6]),
    "a hurricane in the only year": ([3.0], [3.0], [1]),
    "only a cut-off storm": ([1.5], [INF], [1]),
    "floods and calm years": ([1.1, 2.0, 1.9, -INF], [1.1, 2.4, INF, 1.8], [1, 1, 1, 60]),
}


def levels(fit, periods):
    columns = fit.return_level(periods), *fit.interval(periods), fit.predictive_level(periods)
    return np.column_stack(columns)


def assert_agrees_with_brute_force(evidence, weather):
    periods = [1, 100, 10_000]
    found = levels(fit_posterior(evidence, SHAPE, weather), periods)
    assert found == pytest.approx(summed(evidence, SHAPE, weather, periods), rel=0.01)


@pytest.mark.parametrize("case", CASES)
def test_the_posterior_agrees_with_brute_force(case):
    assert_agrees_with_brute_force(Evidence(*CASES[case]), WEATHER)


def test_so_does_a_half_faded_one():
    assert_agrees_with_brute_force(evidence_of(MAXIMA), replace(WEATHER, strength=0.4))


ROWS = st.tuples(
    st.floats(0.3, 8),
    st.sampled_from([(0, 0), (0, 0.3), (0, INF), (-INF, 0)]),
    st.floats(0.05, 1),
)


@settings(max_examples=40)
@given(st.lists(ROWS, max_size=5))
def test_any_few_rows_give_ordered_levels(rows):
    table = np.reshape([(x + low, x + high, share) for x, (low, high), share in rows], (-1, 3))
    fit = fit_posterior(Evidence(*table.T), SHAPE, WEATHER)
    level, low, high, predictive = levels(fit, [1, 100, 10_000]).T
    assert ((low < level) & (level < high)).all()
    assert (np.diff([level, predictive]) > 0).all()
    assert fit.chance_of_passing(predictive[1]) == pytest.approx(0.01, rel=1e-3)


def test_a_prior_that_has_all_but_faded_changes_nothing():
    faint = replace(WEATHER, strength=1e-6)
    fit = fit_posterior(evidence_of(MAXIMA), faint.on_shape(surge_prior()), faint)
    assert levels(fit, [20, 100]) == pytest.approx(levels(fit_bayes(MAXIMA), [20, 100]), rel=2e-3)


def test_a_lower_confidence_gives_a_narrower_interval_about_the_same_level():
    fit = fit_bayes(MAXIMA)
    (low, high), (inner_low, inner_high) = fit.interval(100), fit.interval(100, 0.5)
    assert low < inner_low < fit.return_level(100) < inner_high < high
    assert fit.interval(100, 1e-6) == pytest.approx([fit.return_level(100)] * 2, rel=1e-4)
    with pytest.raises(SurgemaxError) as error:
        fit.interval(100, 95)
    assert error.value.code == "bad_confidence"


def test_a_users_keys_overrule_the_weathers_shape():
    assert Prior().for_surge(50, 0, WEATHER) == ShapePrior(0.05, 0.12, 3)
    assert Prior(centre=0.3).for_surge(50, 0, WEATHER) == ShapePrior(0.3, 0.12, 3)
    assert Prior(centre=0.3, scale=10).for_water(50, 0, WEATHER).scale == 10


def test_a_few_maxima_are_not_checked_and_more_are():
    def checked(count):
        table = pd.DataFrame({"year": range(count), "maximum": MAXIMA[:count], "observed": 1})
        fit = fit_posterior(evidence_of(MAXIMA[:count]), SHAPE, WEATHER)
        return check_fit(table.assign(size=1), fit, np.random.default_rng(1))

    assert checked(1).too_short
    assert checked(12).p_value > 0.05
