"""For world.py: the shape prior under which many records are likeliest (empirical Bayes)."""

import numpy as np
import pandas as pd
from scipy.special import logsumexp

from surgemax.extremes.bayesian.posterior import fit_bayes
from surgemax.extremes.bayesian.priors import DEGREES_OF_FREEDOM, SHAPE_LIMIT, ShapePrior

FLAT = ShapePrior(0, 100, DEGREES_OF_FREEDOM)
CENTRES, SCALES = (a.ravel() for a in np.mgrid[-0.3:0.3:61j, 0.04:0.3:27j])


def _density(shapes: np.ndarray) -> np.ndarray:
    distance = (shapes[:, None] - CENTRES) / SCALES
    return (1 + distance**2 / DEGREES_OF_FREEDOM) ** (-(DEGREES_OF_FREEDOM + 1) / 2)


def log_evidence(maxima: pd.DataFrame) -> np.ndarray:
    """The record's log marginal likelihood under each candidate prior, up to a constant."""
    counted = (maxima[name] for name in ("maximum", "observed", "size"))
    nodes = fit_bayes(*counted, cut_off=maxima["cut_off"], prior=FLAT).mixture
    shapes, row = np.unique(nodes.shape, return_inverse=True)
    whole = _density(np.linspace(-SHAPE_LIMIT, SHAPE_LIMIT, 201)).sum(axis=0)
    return np.log(np.bincount(row, nodes.weight) @ _density(shapes) / whole)


def estimates(evidence: np.ndarray, coasts: np.ndarray) -> pd.DataFrame:
    """The best constants for all records and for each kind of coast.

    `gain` is how much better a kind's own prior predicts its records than the common prior does, in
    log likelihood, with each record left out of both in turn.
    """
    common, rows = _left_out(evidence), {}
    for name, chosen in {
        "all": coasts != "",
        **{k: coasts == k for k in np.unique(coasts)},
    }.items():
        best = evidence[chosen].sum(axis=0).argmax()
        gain = _left_out(evidence[chosen]) - common[chosen]
        rows[name] = (
            len(gain),
            CENTRES[best],
            SCALES[best],
            gain.sum(),
            gain.std() * len(gain) ** 0.5,
        )
    return pd.DataFrame(rows, ["records", "centre", "scale", "gain", "error"]).T


def _left_out(evidence: np.ndarray) -> np.ndarray:
    total = evidence.sum(axis=0)
    return logsumexp(total) - logsumexp(total - evidence, axis=1)
