"""One record's return levels by every estimator, each empty cell with its reason."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from surgemax.extremes.blocks import Blocks
from surgemax.extremes.estimators.bootstrap import bootstrap_spread, resample
from surgemax.extremes.estimators.fit import GevFit, fit_blocks
from surgemax.extremes.estimators.profile import profile_intervals
from surgemax.extremes.estimators.registry import ESTIMATORS, LIKELIHOOD_ESTIMATORS

LEVEL_COLUMNS = [
    *("estimator", "period", "level", "se", "lower", "upper"),
    *("profile_lower", "profile_upper", "bootstrap_failed", "note"),
]
NO_BOOTSTRAP = "no bootstrap interval: {:.0%} of the refits failed"
NO_PROFILE_LIMIT = "the profile likelihood gives no limit on one side"


def parameter_table(blocks: Blocks, enclose: bool = False) -> pd.DataFrame:
    """The fitted parameters, a row per estimator."""
    return _parameters({name: fit_blocks(blocks, name, enclose) for name in ESTIMATORS})


def level_table(
    blocks: Blocks,
    periods: Sequence[float],
    replicates: int,
    rng: np.random.Generator,
    enclose: bool = False,
    progress: Callable[[str], None] = lambda message: None,
) -> pd.DataFrame:
    """Levels with bootstrap errors and intervals, and profile intervals where those apply."""
    return fit_tables(blocks, periods, replicates, rng, enclose, progress)[1]


def fit_tables(
    blocks: Blocks,
    periods: Sequence[float],
    replicates: int,
    rng: np.random.Generator,
    enclose: bool = False,
    progress: Callable[[str], None] = lambda message: None,
    estimators: Sequence[str] = tuple(ESTIMATORS),
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`parameter_table` and `level_table`, from one fit by each estimator."""
    resampled = resample(blocks, replicates, rng)  # the same resamples for every estimator
    fits, tables = {}, []
    for estimator in estimators:
        progress(f"fitting and bootstrapping {estimator}")
        fit = fits[estimator] = fit_blocks(blocks, estimator, enclose)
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
            limits = profile_intervals(blocks, estimator, periods)
            table["profile_lower"], table["profile_upper"] = limits[:, 0]
        table["note"] = table.apply(_explain_gaps, axis=1)
        tables.append(table)
    return _parameters(fits), pd.concat(tables, ignore_index=True)


def _parameters(fits: dict[str, GevFit]) -> pd.DataFrame:
    names = ("location", "scale", "shape", "log_likelihood", "blocks", "converged", "reason")
    return pd.DataFrame(
        {"estimator": estimator} | {name: getattr(fit, name)[0] for name in names}
        for estimator, fit in fits.items()
    )


def empty_levels(estimators: Sequence[str], periods: Sequence[float], reason: str) -> pd.DataFrame:
    """Rows with no numbers, and the reason why."""
    rows = [{"estimator": e, "period": p, "note": reason} for e in estimators for p in periods]
    return pd.DataFrame(rows).reindex(columns=LEVEL_COLUMNS)


def _explain_gaps(row: pd.Series) -> str:
    reasons = []
    if np.isnan(row["se"]):
        reasons.append(NO_BOOTSTRAP.format(row["bootstrap_failed"]))
    profiled = row["estimator"] in LIKELIHOOD_ESTIMATORS
    if profiled and np.isnan(row["profile_lower"] + row["profile_upper"]):
        reasons.append(NO_PROFILE_LIMIT)
    return "; ".join(reasons)
