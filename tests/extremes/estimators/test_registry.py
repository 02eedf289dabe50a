"""The paper's Theorem 2: the soft weights are the chance that the true maximum was observed."""

import numpy as np
import pytest

from surgemax.extremes.blocks import as_blocks
from surgemax.extremes.estimators.registry import weights_for


@pytest.mark.parametrize("observed", [3, 12, 19])
def test_theorem_2(observed):
    values = np.random.default_rng(observed).exponential(size=(100_000, 20))
    maxima = values[:, :observed].max(axis=1)
    was_true_maximum = maxima == values.max(axis=1)
    pooled = np.sort(values[:, :observed], axis=None)
    blocks, _ = as_blocks(
        maxima, observed, 20, np.searchsorted(pooled, maxima, "right") / len(pooled)
    )

    unconditional = weights_for("soft_uc", blocks).density[0]
    assert unconditional == pytest.approx(was_true_maximum.mean(), abs=4 * 0.5 / 100_000**0.5)
    conditional = weights_for("soft_c", blocks).density[0]
    for tenth in np.array_split(np.argsort(maxima), 10):
        assert conditional[tenth].mean() == pytest.approx(
            was_true_maximum[tenth].mean(), abs=4 * 0.5 / 100
        )
