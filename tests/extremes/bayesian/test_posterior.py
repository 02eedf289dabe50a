import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support.posterior_oracle import sampled, summary

from surgemax import SurgemaxError
from surgemax.config.prior import Prior
from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.extremes.bayesian.posterior import fit_bayes, fit_posterior
from surgemax.extremes.bayesian.priors import ShapePrior, coast, surge_prior, water_prior
from surgemax.releases.testing import log_likelihood


def record(years, shape=0.1, seed=1):
    rng = np.random.default_rng(seed)
    share = rng.uniform(0.4, 1, years)
    return gev.from_gumbel(rng.gumbel(size=years) + np.log(share), 1, 0.25, shape), share


def test_the_posterior_agrees_with_a_sampler():
    maxima, share = record(40, shape=-0.1)
    cut_off = maxima == np.sort(maxima)[-2]
    found = summary(fit_bayes(maxima, share, 1, cut_off=cut_off))
    expected = sampled(maxima, share, cut_off, surge_prior(), 500, 700, np.random.default_rng(1))
    assert found[2] == pytest.approx(expected[2], abs=0.005)
    assert np.delete(found, 2) == pytest.approx(np.delete(expected, 2), rel=0.01)


def test_ranges_and_bounds_agree_with_a_plain_grid_over_all_three_parameters():
    floods = Evidence([2.4, 2.0, -np.inf], [2.9, np.inf, 2.0], [1, 1, 30])
    evidence, prior = evidence_of(*record(12), 1).join(floods), ShapePrior(0.1, 0.1, 4)
    axes = np.linspace(0.4, 1.7, 60), np.geomspace(0.03, 1.2, 50), np.linspace(-0.98, 0.98, 50)
    grid = np.meshgrid(*axes)
    weight = np.exp(log_likelihood(evidence, *grid)) * stats.t.pdf(grid[2], 4, 0.1, 0.1)

    def chance(level, years):
        return np.average(1 - gev.cdf(level, *grid) ** years, weights=weight)

    fit = fit_posterior(evidence, prior)
    assert fit.chance_of_passing(2.5, [1, 50]) == pytest.approx(
        [chance(2.5, 1), chance(2.5, 50)], 0.005
    )
    assert chance(fit.predictive_level(100), 1) == pytest.approx(0.01, 0.005)
    levels = gev.from_gumbel(gev.gumbel_variate(100), *grid)
    below = [np.average(levels < limit, weights=weight) for limit in fit.interval(100)]
    assert below == pytest.approx([0.025, 0.975], abs=0.002)


@given(st.integers(5, 120), st.floats(-0.6, 0.8), st.floats(-6, 6), st.floats(-100, 100))
def test_levels_are_ordered_and_follow_the_unit_and_datum(years, shape, power, datum):
    maxima, share = record(years, shape, seed=years)
    periods, unit = [1.1, 10, 100, 10_000], 10**power
    fit, other = (fit_bayes(values, share, 1) for values in (maxima, unit * (maxima + datum)))
    (low, high), level = fit.interval(periods), fit.return_level(periods)
    assert (np.diff([low, level, high], axis=0) > 0).all()
    assert (np.diff([low, level, high, fit.predictive_level(periods)]) > 0).all()
    assert other.return_level(periods) / unit - datum == pytest.approx(level, 1e-4)
    assert fit.chance_of_passing(fit.predictive_level(100), 1) == pytest.approx(0.01, 1e-4)


def test_levels_move_smoothly_with_the_data():
    maxima = np.sort(record(25)[0])
    raised = [fit_bayes([*maxima[:-1], maxima[-1] + rise]) for rise in np.linspace(0, 0.2, 21)]
    steps = np.diff(
        [(fit.shape, fit.return_level(100), fit.interval(100)[1]) for fit in raised], axis=0
    )
    assert np.abs(steps[1:] / steps[:-1] - 1).max() < 0.1


def test_a_very_narrow_prior_fixes_the_shape():
    assert fit_bayes(record(30)[0], prior=ShapePrior(0.3, 0.001, 30)).shape == pytest.approx(
        0.3, abs=1e-3
    )


@pytest.mark.parametrize("outlier", [-999, 99_999])
def test_a_wild_value_still_gives_an_ordered_interval(outlier):
    fit = fit_bayes([*record(30)[0], outlier])
    low, high = fit.interval(100)
    assert -np.inf < low < fit.return_level(100) < high < np.inf


def test_rounding_to_a_tenth_hardly_moves_the_level():
    maxima = record(80)[0]
    assert fit_bayes(maxima.round(1)).return_level(100) == pytest.approx(
        fit_bayes(maxima).return_level(100), 0.05
    )


@pytest.mark.parametrize(
    ("make", "code_or_key"),
    [
        (lambda: fit_bayes([1, 2, np.nan]), "too_few_maxima"),
        (lambda: fit_bayes([1, 2, 3, 4], cut_off=[0, 0, 1, 1]), "too_few_maxima"),
        (lambda: fit_bayes([2] * 20), "equal_maxima"),
        (lambda: fit_bayes([1] * 15 + [2, 3]), "scale_unsettled"),
        (lambda: fit_bayes([1, 2, 4], prior=(0, 0.1, 3)), "`prior`"),
        (lambda: fit_bayes([1, 2, 4]).interval([100, 0.5]), "bad_period"),
        (lambda: fit_bayes([1, 2, 4]).chance_of_passing(np.nan, 50), "bad_level_or_years"),
        (lambda: ShapePrior(1.5, 0.1, 3), "`centre`"),
        (lambda: ShapePrior(0, 0, 3), "`scale`"),
    ],
)
def test_what_cannot_be_computed_is_an_error(make, code_or_key):
    with pytest.raises(SurgemaxError) as error:
        make()
    assert code_or_key in f"{error.value.code} {error.value}"


@pytest.mark.parametrize(
    ("latitude", "longitude", "kind"),
    [
        (29.3, -94.8, "cyclone"),
        (29.3, 265.2, "cyclone"),
        (-21.1, -175.2, "cyclone"),
        (51.9, 4.1, "other"),
        (-23.0, -43.2, "other"),
        (29.3, None, "unknown"),
        (np.nan, np.nan, "unknown"),
    ],
)
def test_a_position_tells_the_kind_of_coast(latitude, longitude, kind):
    assert coast(latitude, longitude) == kind


def test_cyclone_coasts_get_the_heavier_tail():
    for prior in (surge_prior, water_prior):
        assert prior(29.3, -94.8).centre > prior().centre > prior(51.9, 4.1).centre


def test_config_keys_overrule_only_what_they_name():
    assert Prior().for_surge(25, -80) == surge_prior(25, -80)
    assert Prior(centre=0.3).for_water(25, -80) == water_prior(25, -80)
    given = Prior(centre=0, water_centre=-0.2, scale=0.5, degrees_of_freedom=7)
    assert given.for_surge(None, None) == ShapePrior(0, 0.5, 7)
    assert given.for_water(25, -80) == ShapePrior(-0.2, 0.5, 7)


def test_the_config_section_starts_without_numpy():
    code = "import sys, surgemax.config.prior; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
