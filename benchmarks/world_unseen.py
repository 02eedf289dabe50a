"""For world.py: fit 20 of a record's years and score the 100-year level on the others."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from surgemax.extremes.bayesian.posterior import fit_bayes
from surgemax.extremes.bayesian.priors import ShapePrior
from surgemax.extremes.blocks import as_blocks
from surgemax.extremes.estimators.fit import fit_gev
from surgemax.extremes.maxima import block_years
from surgemax.extremes.other_methods.drift import fit_drift
from surgemax.extremes.other_methods.lmoments import fit_lmoments
from surgemax.extremes.other_methods.pareto import fit_pareto
from surgemax.extremes.other_methods.peaks import Storms

PERIOD = 100
FITTED_YEARS, FEWEST_YEARS, COMPLETE = 20, 30, 0.9
SPLITS = 100
REFERENCE = "exposure"
Split = dict[str, np.ndarray]  # the columns of a table of maxima, each shaped (splits, years)
Levels = dict[str, np.ndarray]  # by method, shaped (splits, 1) or (splits, unseen years)


def unseen_scores(
    maxima: pd.DataFrame, methods: Callable[[Split, Split], Levels], rng: np.random.Generator
) -> pd.DataFrame | None:
    """A row per method, over the splits that both it and `exposure` fit. None if too short."""
    maxima = maxima[maxima["observed"] >= COMPLETE * maxima["size"]]
    if len(maxima) < FEWEST_YEARS:
        return None
    order = rng.permuted(np.tile(np.arange(len(maxima)), (SPLITS, 1)), axis=1)
    seen, unseen = (
        {name: column.to_numpy()[rows] for name, column in maxima.items()}
        for rows in np.hsplit(order, [FITTED_YEARS])
    )
    reference = fit_gev(seen["maximum"], REFERENCE, seen["observed"], seen["size"])
    levels = {REFERENCE: reference.return_level([PERIOD])} | methods(seen, unseen)
    spread = np.ptp(maxima["maximum"].quantile([0.1, 0.9]).to_numpy())
    excess = {name: (unseen["maximum"] - level) / spread for name, level in levels.items()}
    rows = {}
    for name, own in excess.items():
        both = np.isfinite(own + excess[REFERENCE]).all(axis=1)
        rows[name] = {
            "loss": _pinball(own[both]),
            "reference": _pinball(excess[REFERENCE][both]),
            "passed": np.mean(own[both] > 0),
            "no fit": np.isnan(own).any(axis=1).mean(),
        }
    return pd.DataFrame(rows).T


def _pinball(excess: np.ndarray) -> float:
    return float(np.mean(excess * ((excess > 0) - 1 / PERIOD)))


def bayes_levels(seen: Split, prior: ShapePrior, label: str = "bayes") -> Levels:
    records = zip(seen["maximum"], seen["observed"], seen["size"], seen["cut_off"], strict=True)
    fits = [fit_bayes(*counted, cut_off=cut_off, prior=prior) for *counted, cut_off in records]
    return {
        f"{label}, median": np.array([fit.return_level([PERIOD]) for fit in fits]),
        f"{label}, predictive": np.array([fit.predictive_level([PERIOD]) for fit in fits]),
    }


def opinion_levels(
    seen: Split, unseen: Split, surge: pd.DataFrame, per_year: float, separation: float
) -> Levels:
    """The trend's level is that of the year being scored."""
    storms = Storms.of(surge["time"].to_numpy(), surge["surge"].to_numpy(), separation)
    labels, peaks = block_years(storms.times), []
    for years, times, cut_off in zip(seen["year"], seen["time"], seen["cut_off"], strict=True):
        part = storms.take(np.isin(labels, years))
        peaks.append(part.peaks(float(part.thresholds(per_year)), times[cut_off]))
    last = seen["year"].max(axis=1, keepdims=True)
    blocks = as_blocks(seen["maximum"], seen["observed"], seen["size"])[0]
    drift = fit_drift(blocks, seen["year"] - last, seen["cut_off"])
    rise = drift.slope[:, None] * (unseen["year"] - last)
    return {
        "pot": fit_pareto(peaks).return_level([PERIOD]),
        "trend": drift.at_year.return_level([PERIOD]) + rise,
        "lmoments": fit_lmoments(seen["maximum"]).return_level([PERIOD]),
    }


def summarise(scores: list[pd.DataFrame]) -> pd.DataFrame:
    """Every record counts equally. The error is that of the ratio, from record to record."""
    rows = {}
    for name, table in pd.concat(scores).groupby(level=0, sort=False):
        mean = table.mean()
        ratio = mean["loss"] / mean["reference"]
        rows[name] = {
            "loss x 100": 100 * mean["loss"],
            "loss ratio": ratio,
            "error": (table["loss"] - ratio * table["reference"]).sem() / mean["reference"],
            "passed %": 100 * mean["passed"],
            "no fit %": 100 * mean["no fit"],
        }
    return pd.DataFrame(rows).T
