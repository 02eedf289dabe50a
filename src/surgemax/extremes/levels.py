"""One record's return levels by every estimator, each empty cell with its reason."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from surgemax.extremes.blocks import Blocks
from surgemax.extremes.bootstrap import bootstrap_spread, resample
from surgemax.extremes.estimators import ESTIMATORS, LIKELIHOOD_ESTIMATORS
from surgemax.extremes.fit import fit_blocks
from surgemax.extremes.profile import profile_interval

LEVEL_COLUMNS = [
    *("estimator", "period", "level", "se", "lower", "upper"),
    *("profile_lower", "profile_upper", "bootstrap_failed", "note"),
]


def parameter_table(blocks: Blocks, enclose: bool = False) -> pd.DataFrame:
    """The fitted parameters, a row per estimator."""
    rows = []
    for estimator in ESTIMATORS:
        fit = fit_blocks(blocks, estimator, enclose)
        names = ("location", "scale", "shape", "log_likelihood", "blocks", "converged", "reason")
        rows.append({"estimator": estimator} | {name: getattr(fit, name)[0] for name in names})
    return pd.DataFrame(rows)


def level_table(
    blocks: Blocks,
    periods: Sequence[float],
    replicates: int,
    rng: np.random.Generator,
    enclose: bool = False,
    progress: Callable[[str], None] = lambda message: None,
) -> pd.DataFrame:
    """Levels with bootstrap errors and intervals, and profile intervals where those apply."""
    resampled = resample(blocks, replicates, rng)  # the same resamples for every estimator
    tables = []
    for estimator in ESTIMATORS:
        progress(f"fitting and bootstrapping {estimator}")
        fit = fit_blocks(blocks, estimator, enclose)
        if not fit.converged[0]:
            tables.append(empty_levels([estimator], periods, fit.reason[0]))
            continue
        spread = bootstrap_spread(resampled, replicates, estimator, periods, enclose)
        table = empty_levels([estimator], periods, "").assign(
            level=fit.return_level(periods)[0],
            se=spread.se[0],
            lower=spread.lower[0],
            upper=spread.upper[0],
            bootstrap_failed=spread.failed[0],
        )
        if estimator in LIKELIHOOD_ESTIMATORS:
            limits = np.array([profile_interval(blocks, estimator, period) for period in periods])
            table[["profile_lower", "profile_upper"]] = limits[..., 0]
        table["note"] = table.apply(_explain_gaps, axis=1)
        tables.append(table)
    return pd.concat(tables, ignore_index=True)


def empty_levels(estimators: Sequence[str], periods: Sequence[float], reason: str) -> pd.DataFrame:
    """Rows with no numbers, and the reason why."""
    rows = [{"estimator": e, "period": p, "note": reason} for e in estimators for p in periods]
    return pd.DataFrame(rows).reindex(columns=LEVEL_COLUMNS)


def _explain_gaps(row: pd.Series) -> str:
    reasons = []
    if np.isnan(row["se"]):
        reasons.append(f"no bootstrap interval: {row['bootstrap_failed']:.0%} of the refits failed")
    profiled = row["estimator"] in LIKELIHOOD_ESTIMATORS
    if profiled and np.isnan(row["profile_lower"] + row["profile_upper"]):
        reasons.append("the profile likelihood gives no limit on one side")
    return "; ".join(reasons)
