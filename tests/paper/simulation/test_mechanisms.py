import numpy as np
import pytest
from scipy import stats

from surgemax.paper.simulation.design import PARENTS, Setting, fast_quantile
from surgemax.paper.simulation.mechanisms import draw_blocks, falling_probability

LAWS = {"exponential": stats.expon(), "t": stats.t(5), "beta": stats.beta(2, 5)}


def whole_series(setting, replicates, rng):
    """The mechanisms as they are described, value by value."""
    shape = (replicates, setting.blocks, setting.block_size)
    values = LAWS[setting.distribution].rvs(size=shape, random_state=rng)
    if setting.scenario == "II":
        missing = rng.random(shape) < falling_probability(shape[1] * shape[2], setting.apm).reshape(
            shape[1:]
        )
    else:
        missing = (rng.random(shape) < setting.pm) & (rng.random((*shape[:2], 1)) < setting.pbm)
    if setting.scenario == "III":
        missing = (-values).argsort().argsort() < missing.sum(axis=2, keepdims=True)
    values[missing] = -np.inf
    maxima, observed = values.max(axis=2), (~missing).sum(axis=2)
    above = (values.reshape(replicates, 1, -1) > maxima[..., None]).sum(axis=2)
    return maxima, observed, 1 - above / observed.sum(axis=1, keepdims=True)


@pytest.mark.parametrize(
    "setting",
    [
        Setting("t", "I", 6, 20, 0.5, 0.35),
        Setting("beta", "II", 6, 20, apm=0.4),
        Setting("exponential", "III", 6, 20, 0.5, 0.35),
    ],
    ids=str,
)
def test_the_shortcut_draws_what_whole_series_give(setting):
    rng = np.random.default_rng(0)
    maxima, observed, ecdf = (a[:, 1] for a in whole_series(setting, 20_000, rng))
    ours = draw_blocks(setting, 20_000, rng).take((slice(None), 1))
    pairs = [(maxima, ours.maxima), (observed, ours.observed), (ecdf, ours.ecdf)]
    pairs.append((ecdf ** (20 - observed), ours.ecdf ** (20 - ours.observed)))
    for slow, fast in pairs:
        assert stats.ks_2samp(slow, np.nan_to_num(fast, nan=-np.inf), method="asymp").pvalue > 0.001


def test_scenario_two_falls_with_time_and_has_the_asked_mean():
    probability = falling_probability(2500, 0.15)
    assert probability.mean() == pytest.approx(0.15)
    assert np.diff(stats.norm.ppf(probability)) == pytest.approx(-1 / np.arange(2500).std())


@pytest.mark.parametrize("name", PARENTS)
def test_quantiles_are_scipys(name):
    tail = np.append(np.geomspace(1e-9, 0.9, 999), 0.99)
    assert fast_quantile(name, tail) == pytest.approx(LAWS[name].isf(tail), rel=1e-8, abs=1e-9)


@pytest.mark.parametrize(("size", "level"), [(100, 8.507), (50, 7.814)])
def test_true_levels(size, level):
    assert Setting("exponential", "I", 25, size).true_levels([50])[0] == pytest.approx(
        level, abs=5e-4
    )
