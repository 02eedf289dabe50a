import numpy as np
import pandas as pd
import pytest
from scipy.stats import genextreme

from surgemax import SurgemaxError, fit_gev
from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.releases.testing import log_likelihood, maximum_likelihood


@pytest.mark.parametrize("shape", [-0.2, 0, 0.3])
def test_each_kind_of_row_has_its_textbook_term(shape):
    evidence = Evidence([1.2, 1.5, -np.inf, 0.9], [1.2, np.inf, 1.8, 1.1], [0.6, 1, 9.5, 0.5])
    law = genextreme(-shape, 1, 0.3)
    expected = (
        np.log(0.6 * law.pdf(1.2) * law.cdf(1.2) ** -0.4)
        + law.logsf(1.5)
        + 9.5 * law.logcdf(1.8)
        + np.log(law.cdf(1.1) ** 0.5 - law.cdf(0.9) ** 0.5)
    )
    assert log_likelihood(evidence, [1, 1], 0.3, shape) == pytest.approx([expected] * 2)


def test_bounds_outside_the_support_are_certain_or_impossible():
    at_least, at_most = Evidence([-9], [np.inf], [1]), Evidence([-np.inf], [9], [1])
    assert log_likelihood(at_least, 0, 1, 0.5) == log_likelihood(at_most, 0, 1, -0.5) == 0
    assert log_likelihood(at_least, -20, 1, -0.5) == log_likelihood(at_most, 20, 1, 0.5) == -np.inf
    assert (log_likelihood(evidence_of([-9, 9]), 0, 1, [-0.5, 0.5]) == -np.inf).all()


def test_empty_blocks_drop_out_and_a_cut_off_maximum_bounds_its_whole_year():
    evidence = evidence_of([1, np.nan, 2, 3], [5, 0, 5, 0], 10, [False, False, True, False])
    assert np.array_equal(list(vars(evidence).values()), [[1, 2], [1, np.inf], [0.5, 1]])


@pytest.mark.parametrize(
    ("make", "code_or_key"),
    [
        (lambda: evidence_of([1, 2], observed=[5, 5]), "`observed`"),
        (lambda: evidence_of([1, 2], [5, 11], 10), "`size`"),
        (lambda: evidence_of([[1, 2], [3, 4]]), "not_one_record"),
        (lambda: evidence_of([1, 2], cut_off=[True]), "`cut_off`"),
        (lambda: evidence_of([1, 2], cut_off=["no", "yes"]), "`cut_off`"),
        (lambda: evidence_of([1, 2], cut_off=[np.nan, 1]), "`cut_off`"),
        (lambda: evidence_of([1, 2], cut_off=pd.array([None, True])), "`cut_off`"),
        (lambda: Evidence([2], [1], [1]), "bad_limits"),
        (lambda: Evidence([-np.inf], [np.inf], [1]), "bad_limits"),
        (lambda: Evidence([1], [1], [0]), "bad_share"),
    ],
)
def test_bad_evidence_is_refused(make, code_or_key):
    with pytest.raises(SurgemaxError) as error:
        make()
    assert code_or_key in f"{error.value.code} {error.value}"


@pytest.mark.parametrize("unit", [1, 1000])
def test_maximum_likelihood_agrees_with_the_exposure_estimator(unit):
    rng = np.random.default_rng(1)
    maxima, share = (
        unit * genextreme.rvs(-0.1, 1, 0.3, 50, random_state=rng),
        rng.uniform(0.3, 1, 50),
    )
    found = maximum_likelihood(evidence_of(maxima, share, 1))
    expected = fit_gev(maxima, "exposure", share, 1)
    assert found.converged
    assert found[:3] == pytest.approx((expected.location, expected.scale, expected.shape), 1e-4)


def test_a_likelihood_without_a_maximum_gives_no_parameters():
    found = maximum_likelihood(evidence_of([0, 0.9, 0.97, 0.99, 1]))
    assert not found.converged
    assert np.isnan(found[:3]).all()
