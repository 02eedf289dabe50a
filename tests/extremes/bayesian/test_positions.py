import numpy as np
import pytest

from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.extremes.bayesian.positions import empirical_periods


def test_complete_years_get_gringortens_positions():
    ranks = np.random.default_rng(0).permutation(60) + 1
    periods = empirical_periods(evidence_of(-ranks))
    assert periods == pytest.approx(60.12 / (ranks - 0.44), rel=0.01)


def test_calm_unseen_years_count_only_above_their_threshold():
    seen = evidence_of(np.arange(1.0, 51))
    periods = empirical_periods(seen.join(Evidence([-np.inf], [49.5], [100])))
    assert np.isnan(periods[-1])
    assert periods[-2] == pytest.approx(150 / 0.56, rel=0.01)
    assert periods[24] == pytest.approx(empirical_periods(seen)[24], rel=0.03)
