"""The solver's verdicts against a simplex search, on 5,000 awkward fits."""

import numpy as np
import pytest
from support import gev_oracle as oracle

from surgemax import Status, fit_gev
from surgemax.extremes.estimators.registry import PAPER_ESTIMATORS


def points(fit):
    return np.column_stack([fit.location, np.log(fit.scale), fit.shape])


def is_local_maximum(point, maxima, weight):
    if oracle.is_interior_maximum(point, maxima, weight):
        return True
    # Too near an end point for differences: a search that starts there must find nothing better.
    best = -oracle.climb(point, maxima, weight, size=1e-4).fun
    return best - oracle.log_likelihood(point, maxima, weight) < 1e-6


@pytest.mark.parametrize("blocks", [10, 20, 50, 200])
@pytest.mark.parametrize("estimator", PAPER_ESTIMATORS)
def test_converged_means_a_maximum_and_failed_means_a_search_finds_none(estimator, blocks):
    maxima, gaps = oracle.awkward_samples(np.random.default_rng(blocks), 250, blocks)
    fit = fit_gev(maxima, estimator, **gaps)
    weights = oracle.paper_weights(estimator, fit, maxima, **gaps)
    assert fit.converged.mean() > 0.4
    for i in np.flatnonzero(fit.converged):
        assert is_local_maximum(points(fit)[i], maxima[i], weights[i]), i
    if estimator != "em":  # it has no one objective; its own test is below
        failed = fit.status >= Status.SHAPE_BOUND
        assert not oracle.has_interior_maximum(maxima[failed], weights[failed]).any()


def test_the_batched_simplex_search_is_scipys_and_finds_the_maxima_that_exist():
    maxima, gaps = oracle.awkward_samples(np.random.default_rng(0), 10, 20)
    fit = fit_gev(maxima, "hard", **gaps)
    weights = oracle.paper_weights("hard", fit, maxima, **gaps)
    starts = oracle.starts_for(maxima, 0.05)
    ends = oracle.climb_together(starts, maxima, weights)
    for i in np.flatnonzero(fit.converged):
        assert ends[i] == pytest.approx(oracle.climb(starts[i], maxima[i], weights[i]).x, abs=1e-6)
    assert oracle.has_interior_maximum(maxima, weights).tolist() == fit.converged.tolist()


def test_em_settles_where_plain_em_does():
    maxima, gaps = oracle.awkward_samples(np.random.default_rng(0), 25, 20)
    fit, start = fit_gev(maxima, "em", **gaps), fit_gev(maxima)
    settled = 0
    for i in np.flatnonzero(start.converged):
        plain = oracle.plain_em(maxima[i], gaps["observed"][i] < 1000, points(start)[i])
        if plain is not None:
            settled += 1
            assert points(fit)[i] == pytest.approx(plain, abs=1e-3)
    assert settled >= 15


@pytest.mark.parametrize("faint", [1e-4, 1e-8, 1e-20, 1e-100])
def test_a_faint_weight_holds_the_end_point_below_its_maximum(faint):
    rng = np.random.default_rng(0)
    maxima = np.append(
        np.expm1(0.5 * rng.gumbel(size=(20, 40))) / 0.5, np.full((20, 1), -3), axis=1
    )
    weight = np.append(np.ones(40), faint)
    fit = fit_gev(maxima, "soft_uc", observed=weight, size=1)
    assert fit.converged.all()
    for point, one in zip(points(fit), maxima, strict=True):
        assert is_local_maximum(point, one, weight)


@pytest.mark.parametrize("estimator", ["hard", "em"])
def test_enclosed_fits_are_constrained_maxima(estimator):
    rng = np.random.default_rng(0)
    gapped = rng.random((60, 25)) < 0.5
    maxima = np.where(gapped, rng.normal(-3, 0.2, gapped.shape), rng.gumbel(size=gapped.shape))
    gaps = {"observed": 100 - 20 * gapped, "size": 100, "ecdf": 0.5}
    fit = fit_gev(maxima, estimator, **gaps, enclose=True)
    weights = np.maximum(oracle.paper_weights(estimator, fit, maxima, **gaps), 1e-300)
    assert (fit.scale + fit.shape * (maxima.min(axis=1) - fit.location) < 1e-5).sum() >= 5
    for i in np.flatnonzero(fit.converged):
        assert is_local_maximum(points(fit)[i], maxima[i], weights[i]), i
