"""`fit_maxima` and `block_maxima`."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.seeds import generator
from surgemax.extremes.bayesian.posterior import fit_bayes
from surgemax.extremes.bayesian.priors import ShapePrior
from surgemax.extremes.estimators.levels import empty_levels, fit_tables
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.extremes.maxima import annual_maxima, blocks_of, trim_slivers
from surgemax.records.any_values.read import Input, Values, read_values
from surgemax.records.any_values.steps import Regular, spelled
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, setting
from surgemax.station.any_maxima.gaps import examine_series
from surgemax.station.any_maxima.result import MaximaFit

MIN_END_SHARE = 0.05
READING = {field.name for field in fields(ReadOptions)} - {"timezone", "units", "overrule"}


def block_maxima(
    data: Input, *, first_month: int = 1, minima: bool = False, **reading: Any
) -> pd.DataFrame:
    """The highest value of each year of a series at a regular step, with the year's gaps.

    The arguments are as for `fit_maxima`, which also takes the result. Its columns are `year` (in
    which the block starts), `maximum` or `minimum`, `time`, `observed`, `size` and `ecdf` (the
    share of all values that are no more extreme). Years with no value have no row, nor have those
    at either end that are under 5% complete: `attrs["notes"]` names them.
    """
    notes = Notes()
    _, maxima = _read(data, first_month, minima, reading, notes)
    table = _as_given(maxima, minima)
    table.attrs["notes"] = notes.sentences()
    return table


def fit_maxima(
    data: Input,
    *,
    periods: Sequence[float] = (20, 50, 100),
    first_month: int = 1,
    minima: bool = False,
    replicates: int = 2000,
    seed: int = 1,
    min_blocks: int = 10,
    prior: ShapePrior | None = None,
    **reading: Any,
) -> MaximaFit:
    """Return levels by every estimator that the input allows, in the values' own unit.

    Parameters
    ----------
    data
        A DataFrame, a Series or a file's path. Either a maximum in each row, perhaps with `year`,
        `observed` and `size` (or a share `missing`) and `ecdf`; or a dated series at a regular
        step.
    periods
        Return periods in blocks, from 1.
    first_month
        The month in which a series' blocks start.
    minima
        Fit the lowest values, as for low water or drought.
    replicates, seed
        How many times the blocks are resampled, and the seed of everything random.
    min_blocks
        Fewer blocks are refused.
    prior
        With a prior on the shape, `bayes` is fitted too.
    reading
        What the input leaves open, such as `level_column`, `date_order` or `missing_values`.
    """
    wanted = _checked_periods(periods)
    for key, value, least in [
        ("replicates", replicates, 10),
        ("seed", seed, 0),
        ("min_blocks", min_blocks, 3),
    ]:
        _check_whole(key, value, least, 100_000 if key == "replicates" else np.inf)
    notes = Notes()
    values, maxima = _read(data, first_month, minima, reading, notes)
    if len(maxima) < min_blocks:
        raise SurgemaxError(
            f"{values.label} gives {len(maxima)} blocks with a value in {values.quantity!r}, and a "
            f"fit needs {min_blocks}. Supply a longer record, or lower {setting('min_blocks')}.",
            code="too_few_blocks",
        )
    rng, allowed = generator(seed, "bootstrap"), _allowed(maxima, notes)
    fits, levels = fit_tables(blocks_of(maxima), wanted, replicates, rng, estimators=allowed)
    if prior is not None:
        levels = pd.concat([levels, _bayes_levels(maxima, wanted, prior)], ignore_index=True)
    little = trial = None
    if isinstance(values.content, Regular):
        series = values.content._replace(values=values.content.values * (-1 if minima else 1))
        little, trial = examine_series(series, maxima, wanted, first_month, seed, notes)
    if minima:
        levels = _turned_over(levels)
        if (maxima["maximum"] <= 0).all() and (levels["level"] < 0).any():
            sentence = (
                "Some levels are below 0, though no minimum is: the GEV knows of no such bound"
            )
            notes.add(sentence, code="below_zero")
        if trial is not None:
            trial[["bias", "bias_percent"]] *= -1
    blocks = _as_given(maxima, minima)
    return MaximaFit(
        values.quantity, minima, blocks, fits, levels, little, trial, notes.sentences()
    )


def _read(
    data: Input, first_month: int, minima: bool, reading: dict[str, Any], notes: Notes
) -> tuple[Values, pd.DataFrame]:
    """The input and its maxima. Minima become the maxima of the negated values."""
    _check_whole("first_month", first_month, 1, 12)
    if unknown := sorted(reading.keys() - READING):
        raise SurgemaxError(
            f"Unknown keyword `{unknown[0]}`. Those for reading are {', '.join(sorted(READING))}.",
            code="bad_setting",
        )
    values = read_values(data, ReadOptions(**reading), first_month, minima, notes)
    content, sign = values.content, -1 if minima else 1
    if isinstance(content, pd.DataFrame):
        if minima and "ecdf" in content and content["ecdf"].median() < 0.5:
            raise SurgemaxError(
                f"{values.label}: for minima, column `ecdf` must be the share of all values at or "
                "above each minimum. Correct it, or remove it.",
                code="bad_ecdf",
            )
        return values, content.assign(maximum=sign * content["maximum"])
    if np.isnan(content.values).all():
        raise SurgemaxError(f"{values.label} has no value in {values.quantity!r}.", code="no_data")
    table = annual_maxima(content.times, sign * content.values, first_month, content.step)
    maxima, slivers = trim_slivers(table, MIN_END_SHARE)
    notes.routine(f"Made yearly blocks of values {spelled(content.step)} apart", code="step")
    for row in slivers.itertuples():
        sentence = (
            f"Left out {row.year}, at an end, which holds {row.observed} of {row.size} values"
        )
        notes.add(sentence, code="sliver")
    empty = sorted(set(range(table["year"].min(), table["year"].max())) - set(table["year"]))
    listed = ", ".join(map(str, empty))
    notes.add(f"Found {{n}} year(s) with no value: {listed}", len(empty), code="empty_block")
    return values, maxima


def _as_given(maxima: pd.DataFrame, minima: bool) -> pd.DataFrame:
    if not minima:
        return maxima
    return maxima.assign(maximum=0 - maxima["maximum"]).rename(columns={"maximum": "minimum"})


def _allowed(maxima: pd.DataFrame, notes: Notes) -> list[str]:
    """The estimators that these columns allow. One note says what the others need."""
    if "observed" not in maxima:
        sentence = "The other estimators need columns `observed` and `size`, or a share `missing`"
        notes.add(f"{sentence}; `soft_c` needs the counts and `ecdf`", code="needs_counts")
        return ["obs"]
    has_counts = ((maxima["size"] > 100) | (maxima["observed"] % 1 == 0)).all()
    if "ecdf" in maxima and has_counts and (maxima["size"] > 1).all():
        return list(ESTIMATORS)
    sentence = "`soft_c` needs `observed` and `size` as counts, and a column `ecdf`"
    notes.add(f"{sentence}: the share of all values that are no more extreme", code="needs_ecdf")
    return [name for name in ESTIMATORS if name != "soft_c"]


def _bayes_levels(maxima: pd.DataFrame, periods: list[float], prior: ShapePrior) -> pd.DataFrame:
    fit = fit_bayes(maxima["maximum"], maxima.get("observed"), maxima.get("size"), prior=prior)
    lower, upper = fit.interval(periods)
    note = f"posterior median and 95% interval, under a prior on the shape around {prior.centre:g}"
    table = empty_levels(["bayes"], periods, note)
    return table.assign(level=fit.return_level(periods), lower=lower, upper=upper)


def _turned_over(levels: pd.DataFrame) -> pd.DataFrame:
    return levels.assign(
        level=-levels["level"],
        lower=-levels["upper"],
        upper=-levels["lower"],
        profile_lower=-levels["profile_upper"],
        profile_upper=-levels["profile_lower"],
    )


def _checked_periods(periods: Sequence[float]) -> list[float]:
    numbers = pd.to_numeric(pd.Series(np.ravel(periods)), errors="coerce").to_numpy(float)
    if not len(numbers) or not ((numbers >= 1) & (numbers <= 1e9)).all():
        raise SurgemaxError(
            f"Set {setting('periods')} to numbers from 1 up, not {periods}.", code="bad_period"
        )
    return [int(period) if period % 1 == 0 else period for period in np.unique(numbers).tolist()]


def _check_whole(key: str, value: object, least: int, most: float) -> None:
    if not isinstance(value, int | np.integer) or not least <= value <= most:
        span = f"from {least} to {most:,}" if np.isfinite(most) else f"from {least} up"
        raise SurgemaxError(
            f"Set {setting(key)} to a whole number {span}, not {value!r}.", code="bad_setting"
        )
