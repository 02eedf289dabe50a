"""The gap trial: put gaps into a station's own complete years and see what each estimator does."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.seeds import generator
from surgemax.extremes.blocks import Blocks, concatenate
from surgemax.extremes.estimators.fit import fit_blocks
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.extremes.maxima import block_edges
from surgemax.quality.missingness.gap_patterns import (
    PATTERNS,
    Year,
    stretched,
    with_borrowed_gaps,
    with_one_outage,
)

TRIAL_COLUMNS = [
    "pattern",
    "estimator",
    "period",
    "bias",
    "rmse",
    "bias_percent",
    "rmse_percent",
    "failed",
]


@dataclass(frozen=True)
class TrialGround:
    """What a station brings to the trial."""

    years: list[Year]  # the complete or nearly complete ones, treated as complete
    masks: list[np.ndarray]  # for every year with a maximum, which of its rows were observed
    ordered: np.ndarray  # all observed values, sorted, for the pooled ECDF


def trial_ground(
    times: np.ndarray, values: np.ndarray, maxima: pd.DataFrame, first_month: int, min_share: float
) -> TrialGround:
    """Cut a series with NaN gaps into the years of its table of maxima."""
    seen = np.isfinite(values)
    ends = np.searchsorted(times, block_edges(maxima["year"].to_numpy(int), first_month))
    years, masks = [], []
    for rows, observed, size in zip(
        map(slice, *ends.T), maxima["observed"], maxima["size"], strict=True
    ):
        absent = max(size - len(seen[rows]), 0)  # before the record starts or after it ends
        masks.append(np.pad(seen[rows], (absent, 0) if rows.start == 0 else (0, absent)))
        if observed >= min_share * size:
            years.append(Year(times[rows], np.where(seen[rows], values[rows], -np.inf)))
    return TrialGround(years, masks, np.sort(values[seen]))


def gap_trial(
    ground: TrialGround,
    periods: Sequence[float],
    trials: int,
    seed: int,
    enclose: bool = False,
    patterns: Sequence[str] = PATTERNS,
) -> pd.DataFrame:
    """Each estimator's bias and RMSE against the fit without gaps, where it converged."""
    baseline = fit_blocks(Blocks(np.array([[year.values.max() for year in ground.years]])), "obs")
    if not baseline.converged[0]:
        raise SurgemaxError(f"the complete years have no GEV fit ({baseline.reason[0]})")
    truth = baseline.return_level(periods)[0]
    blocks = concatenate(  # fitted together only for speed
        [_gapped_blocks(ground, p, trials, generator(seed, "gap trial", p)) for p in patterns]
    )
    levels = {name: fit_blocks(blocks, name, enclose).return_level(periods) for name in ESTIMATORS}
    percent, rows = 100 / np.abs(truth), []
    for (number, pattern), estimator in product(enumerate(patterns), ESTIMATORS):
        errors = levels[estimator][number * trials : (number + 1) * trials] - truth
        failed = np.isnan(errors[:, 0])
        with np.errstate(invalid="ignore", over="ignore"):
            bias, square = np.nansum([errors, errors**2], axis=1) / (~failed).sum()
        rmse = np.sqrt(square)
        for cells in zip(periods, bias, rmse, bias * percent, rmse * percent, strict=True):
            rows.append((pattern, estimator, *cells, failed.mean()))
    return pd.DataFrame(rows, columns=TRIAL_COLUMNS)


def _gapped_blocks(
    ground: TrialGround, pattern: str, trials: int, rng: np.random.Generator
) -> Blocks:
    masks = cache(partial(stretched, ground.masks))  # the years have only a few lengths
    gapped = [
        with_borrowed_gaps(year, masks(len(year.values)), trials, rng)
        if pattern == "own"
        else with_one_outage(year, pattern, trials, rng)
        for year in ground.years
    ]
    maxima, observed = (np.column_stack(part) for part in zip(*gapped, strict=True))
    size = np.broadcast_to([len(year.values) for year in ground.years], maxima.shape)
    ecdf = np.searchsorted(ground.ordered, maxima, side="right") / len(ground.ordered)
    return Blocks(np.where(np.isfinite(maxima), maxima, np.nan), observed, size, ecdf)
