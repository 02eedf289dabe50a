"""Fit and bootstrap the paper's estimators and the two beside them, and put them on trial."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message
from surgemax.common.seeds import generator
from surgemax.extremes.estimators.levels import empty_levels, fit_tables
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.extremes.maxima import blocks_of
from surgemax.quality.missingness.trial import TRIAL_COLUMNS, gap_trial, trial_ground
from surgemax.station.as_read.maxima import (
    PAPER_YEARS,
    Maxima,
    Surge,
    require_years,
    too_short_for_paper,
)
from surgemax.station.result import Result, as_written, no_rows, stored


@dataclass(frozen=True, kw_only=True, eq=False)
class Levels(Result):
    """Every estimator's parameters, and its levels with intervals."""

    STAGE = "levels"
    fits: pd.DataFrame = stored("fits.csv")
    table: pd.DataFrame = stored("return_levels.csv")


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial(Result):
    """The estimators' errors on `years` complete years. No rows if the trial cannot be run."""

    STAGE = "trial"
    table: pd.DataFrame = stored("gap_trial.csv")
    years: int


def fit_levels(
    maxima: Maxima,
    periods: Sequence[int],
    replicates: int,
    seed: int,
    *,
    min_years: int | None,
    enclose: bool,
) -> Levels:
    """The keywords are the config's `fit` section."""
    require_years(maxima.table, min_years)
    if too_short_for_paper(maxima.table, min_years):
        why = f"they need {PAPER_YEARS} annual maxima, and the record has {len(maxima.table)}"
        text = f"The paper's estimators, the gap trial and the second opinions are left out: {why}."
        return Levels(
            fits=no_rows("fits.csv").astype({"converged": bool}),
            table=empty_levels(list(ESTIMATORS), periods, f"left out: {why}"),
            notes=[Message(text, code="too_short_for_paper")],
        )
    rng = generator(seed, "bootstrap")
    fits, table = fit_tables(blocks_of(maxima.table), periods, replicates, rng, enclose)
    failed = fits[~fits["converged"]]
    return Levels(
        fits=as_written(fits),
        table=as_written(table),
        notes=[
            Message(f"`{fit.estimator}` has no answer: {fit.reason}.", code="estimator_failed")
            for fit in failed.itertuples()
        ],
    )


def run_gap_trial(
    surge: Surge,
    maxima: Maxima,
    periods: Sequence[int],
    first_month: int,
    seed: int,
    enclose: bool,
    *,
    trials: int,
    min_share: float,
    min_years: int,
) -> Trial:
    """The keywords are the config's `gap_trial` section."""
    times, values = (surge.series[name].to_numpy() for name in ("time", "surge"))
    ground = trial_ground(times, values, maxima.table, first_month, min_share)
    table = pd.DataFrame(columns=TRIAL_COLUMNS)
    notes: list[str] = []
    try:
        if len(ground.years) < min_years:
            raise SurgemaxError(
                f"it needs {min_years} years at least {min_share:.0%} complete, "
                f"and the record has {len(ground.years)}"
            )
        table = as_written(gap_trial(ground, periods, trials, seed, enclose))
    except SurgemaxError as obstacle:
        if len(maxima.table) >= PAPER_YEARS or min_years < PAPER_YEARS:  # or `fit_levels` says so
            notes.append(Message(f"The gap trial cannot be run: {obstacle}.", code="no_gap_trial"))
    return Trial(table=table, years=len(ground.years), notes=notes)
