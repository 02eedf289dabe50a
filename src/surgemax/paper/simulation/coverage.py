"""How often the 95% intervals hold the true return level."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from surgemax.common.seeds import generator
from surgemax.extremes.estimators.bootstrap import bootstrap_spread, resample
from surgemax.extremes.estimators.fit import fit_blocks
from surgemax.extremes.estimators.profile import profile_interval
from surgemax.extremes.estimators.registry import ESTIMATORS, LIKELIHOOD_ESTIMATORS
from surgemax.paper.simulation.design import PUBLISHED_PERIOD, Setting
from surgemax.paper.simulation.mechanisms import draw_blocks

RECORDS_AT_ONCE = 50  # each is refitted hundreds of times, so this bounds the memory


def profile_coverage(setting: Setting, records: int, seed: int) -> pd.DataFrame:
    """Coverage of the profile intervals. Nothing is redrawn: no interval counts as a miss."""
    blocks = draw_blocks(setting, records, generator(seed, "coverage", "profile", setting))
    return pd.DataFrame(
        _score(
            setting, estimator, "profile", *profile_interval(blocks, estimator, PUBLISHED_PERIOD)
        )
        for estimator in LIKELIHOOD_ESTIMATORS
    )


def bootstrap_coverage(
    setting: Setting, records: int, resamples: int, seed: int, enclose: bool
) -> pd.DataFrame:
    """Coverage of the percentile intervals, scored as in `profile_coverage`."""
    rng = generator(seed, "coverage", "bootstrap", setting)
    blocks = draw_blocks(setting, records, rng)
    limits = {estimator: np.empty((2, records)) for estimator in ESTIMATORS}
    for start in range(0, records, RECORDS_AT_ONCE):
        part = slice(start, start + RECORDS_AT_ONCE)
        resampled = resample(blocks.take(part), resamples, rng)
        for estimator, bounds in limits.items():
            spread = bootstrap_spread(resampled, resamples, estimator, [PUBLISHED_PERIOD], enclose)
            fitted = fit_blocks(blocks.take(part), estimator, enclose).converged
            bounds[:, part] = np.where(fitted, [spread.lower[:, 0], spread.upper[:, 0]], np.nan)
    return pd.DataFrame(
        _score(setting, name, "bootstrap", *bounds) for name, bounds in limits.items()
    )


def _score(
    setting: Setting, estimator: str, interval: str, lower: np.ndarray, upper: np.ndarray
) -> dict:
    truth = setting.true_levels([PUBLISHED_PERIOD])[0]
    coverage = np.mean((lower <= truth) & (truth <= upper))
    return asdict(setting) | {
        "estimator": estimator,
        "interval": interval,
        "period": PUBLISHED_PERIOD,
        "records": len(lower),
        "coverage": coverage,
        "se": np.sqrt(coverage * (1 - coverage) / len(lower)),
        "too_low": np.mean(upper < truth),
        "too_high": np.mean(lower > truth),
        "no_interval": np.mean(np.isnan(lower + upper)),
    }
