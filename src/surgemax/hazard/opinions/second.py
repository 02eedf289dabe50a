"""Three second opinions on a station's levels: `pot`, `trend` and `lmoments`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.extremes.blocks import Blocks, as_blocks
from surgemax.extremes.estimators.bootstrap import resample, spread_of
from surgemax.extremes.estimators.levels import NO_BOOTSTRAP, NO_PROFILE_LIMIT
from surgemax.extremes.estimators.registry import DISCARD_ABOVE_PERCENT, weights_for
from surgemax.extremes.other_methods.drift import fit_drift
from surgemax.extremes.other_methods.lmoments import fit_lmoments
from surgemax.extremes.other_methods.pareto import fit_pareto
from surgemax.extremes.other_methods.peaks import Peaks, Storms
from surgemax.quality.screening.cut_off import broke_off

METHODS = ("pot", "trend", "lmoments")
THRESHOLD_COLUMNS = ["threshold", "peaks", "level", "low", "high"]
FEWEST_VALUES = 10  # peaks or years
RATE_FACTORS = np.geomspace(4, 1 / 4, 10)  # of the storms a year, for the other thresholds tried


@dataclass(frozen=True)
class TrendFit:
    """A linear trend in the annual maxima's location."""

    slope: float  # metres a year
    p_value: float
    year: int  # the record's last, for which the levels are given
    change: float  # metres: that year's level for the graded period, less the trendless one


@dataclass(frozen=True)
class Opinions:
    """What the other methods say."""

    table: pd.DataFrame  # method, period, level, low, high, note
    thresholds: pd.DataFrame  # `THRESHOLD_COLUMNS`, for the graded period
    threshold: float
    trend: TrendFit | None


def second_opinions(
    surge: pd.DataFrame,
    maxima: pd.DataFrame,
    periods: Sequence[float],
    rng: np.random.Generator,
    *,
    threshold: float | None = None,
    per_year: float = 2,
    separation: float = 72,
    replicates: int = 2000,
    graded: float | None = None,
) -> Opinions:
    """Levels with 95% intervals. A method that cannot be fitted has NaN, and a note of why.

    `surge` is `time, surge` with NaN in gaps. `maxima` is its table of annual maxima, in which
    `cut_off` marks the lower bounds. `graded` is by default the longest period.
    """
    graded = graded or max(periods)
    cut_off = np.asarray(maxima.get("cut_off", np.zeros(len(maxima))), dtype=bool)
    cut_peaks = maxima["time"].to_numpy()[np.asarray(broke_off(maxima.assign(cut_off=cut_off)))]
    pot, thresholds, threshold = _pot(
        surge, cut_peaks, periods, graded, threshold, per_year, separation
    )
    if len(maxima) < FEWEST_VALUES:
        reason = _too_few(len(maxima), "years")
        trending, trend, lmoments = _rows(periods, reason), None, _rows(periods, reason)
    else:
        blocks = as_blocks(maxima["maximum"], maxima["observed"], maxima["size"])[0]
        trending, trend = _trend(blocks, maxima["year"].to_numpy(), cut_off, periods, graded)
        lmoments = _lmoments(blocks, cut_off, periods, replicates, rng)
    table = pd.concat([pot, trending, lmoments], keys=METHODS, names=["method"])
    return Opinions(table.reset_index(0).reset_index(drop=True), thresholds, threshold, trend)


def _pot(
    surge: pd.DataFrame,
    cut_off: np.ndarray,
    periods: Sequence[float],
    graded: float,
    threshold: float | None,
    per_year: float,
    separation: float,
) -> tuple[pd.DataFrame, pd.DataFrame, float]:
    if not np.isfinite(surge["surge"]).any():
        nothing = pd.DataFrame(columns=THRESHOLD_COLUMNS, dtype=float)
        return (
            _rows(periods, "no surge values"),
            nothing,
            np.nan if threshold is None else threshold,
        )
    storms = Storms.of(surge["time"].to_numpy(), surge["surge"].to_numpy(), separation)
    used = storms.peaks(
        float(storms.thresholds(per_year)) if threshold is None else threshold, cut_off
    )
    rate = len(used.values) / used.years if len(used.values) >= FEWEST_VALUES else per_year
    tried = np.union1d(storms.thresholds(rate * RATE_FACTORS), used.threshold)
    thresholds = _by_threshold([storms.peaks(level, cut_off) for level in tried], graded)
    return _pot_rows(used, periods), thresholds, float(used.threshold)


def _pot_rows(peaks: Peaks, periods: Sequence[float]) -> pd.DataFrame:
    counted = f"peaks over {peaks.threshold:.3f} m"
    if len(peaks.values) < FEWEST_VALUES:
        return _rows(periods, _too_few(len(peaks.values), counted))
    fit = fit_pareto([peaks])
    note = f"{len(peaks.values)} {counted} in {peaks.years:.1f} observed years"
    if not fit.annual.converged[0]:
        return _rows(periods, f"{note}; {fit.annual.reason[0]}")
    note += _cut_off_note(peaks.cut_off, "taken as a lower bound")
    rows = _rows(periods, note, fit.return_level(periods)[0], *fit.interval(periods)[:, 0])
    rows.loc[rows["level"].isna(), "note"] = f"{note}; this level lies below the threshold"
    return rows


def _by_threshold(samples: list[Peaks], period: float) -> pd.DataFrame:
    table = pd.DataFrame(
        [(peaks.threshold, len(peaks.values)) for peaks in samples], columns=THRESHOLD_COLUMNS[:2]
    ).reindex(columns=THRESHOLD_COLUMNS)
    enough = np.flatnonzero(table["peaks"] >= FEWEST_VALUES)
    if len(enough):
        fit = fit_pareto([samples[row] for row in enough])
        table.iloc[enough, 2:] = np.hstack([fit.return_level([period]), *fit.interval([period])])
    return table


def _trend(
    blocks: Blocks, years: np.ndarray, cut_off: np.ndarray, periods: Sequence[float], graded: float
) -> tuple[pd.DataFrame, TrendFit | None]:
    last = int(years.max())
    fit = fit_drift(blocks, years - last, cut_off)
    if not fit.at_year.converged[0]:
        return _rows(periods, fit.at_year.reason[0]), None
    change = fit.at_year.return_level(graded) - fit.steady.return_level(graded)
    trend = TrendFit(float(fit.slope[0]), float(fit.p_value[0]), last, float(change[0]))
    note = f"for {last}, with a trend of {1000 * trend.slope:+.1f} mm a year "
    note += f"(p = {trend.p_value:.2g}){_cut_off_note(cut_off, 'taken as a lower bound')}"
    levels = fit.at_year.return_level(periods)[0]
    return _rows(periods, note, levels, *fit.interval(periods)[:, 0]), trend


def _lmoments(
    blocks: Blocks,
    cut_off: np.ndarray,
    periods: Sequence[float],
    replicates: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    full = weights_for("discard", blocks).density[0] > 0
    counted = f"years at least {100 - DISCARD_ABOVE_PERCENT}% complete"
    if full.sum() < FEWEST_VALUES:
        return _rows(periods, _too_few(full.sum(), counted))
    sample = Blocks(blocks.maxima[:, full])
    fit = fit_lmoments(sample.maxima)
    if not fit.converged[0]:
        return _rows(periods, fit.reason[0])
    refits = fit_lmoments(resample(sample, replicates, rng).maxima)
    spread, levels = spread_of(refits, replicates, periods), fit.return_level(periods)[0]
    note = f"{full.sum()} {counted}"
    note += _cut_off_note(cut_off[full], "taken as recorded, so the levels may be low")
    if blocks.maxima.max() > sample.maxima.max():
        note += f"; leaves out the highest maximum, {blocks.maxima.max():.2f} m"
    if fit.scale[0] + fit.shape[0] * (sample.maxima.max() - fit.location[0]) < 0:
        note += "; the fitted upper bound lies below the highest maximum"
    no_limit = NO_BOOTSTRAP.format(spread.failed[0])
    return _rows(periods, note, levels, spread.lower[0], spread.upper[0], no_limit)


def _rows(
    periods: Sequence[float],
    note: str,
    level: np.ndarray | float = np.nan,
    low: np.ndarray | float = np.nan,
    high: np.ndarray | float = np.nan,
    no_limit: str = NO_PROFILE_LIMIT,
) -> pd.DataFrame:
    unlimited = np.isfinite(level) & np.isnan(low + high)
    notes = np.where(unlimited, f"{note}; {no_limit}", note).tolist()
    return pd.DataFrame(
        {"period": periods, "level": level, "low": low, "high": high, "note": notes}
    )


def _too_few(count: int, what: str) -> str:
    return f"needs {FEWEST_VALUES} {what}, and the record has {count}"


def _cut_off_note(cut_off: np.ndarray, treatment: str) -> str:
    return f"; {cut_off.sum()} cut off and {treatment}" if cut_off.any() else ""


LEAST_DIFFERENCE = (
    0.1  # of the recommended level; long records can tell apart levels that are close
)


def disagreements(recommended: pd.DataFrame, table: pd.DataFrame) -> list[str]:
    """The methods whose level for the longest period is both far and surely not the headline's.

    That is: they differ by over a tenth, and neither lies in the other's 95% interval. Both tables
    have `period, level, low, high`. A missing level or limit rules nothing out.
    """
    if recommended.empty:
        return []
    ours = recommended.iloc[int(recommended["period"].argmax())]
    rows = table[table["period"] == ours["period"]]
    above = (rows["level"] > ours["high"]) & (rows["low"] > ours["level"])
    below = (rows["level"] < ours["low"]) & (rows["high"] < ours["level"])
    far = (rows["level"] - ours["level"]).abs() > LEAST_DIFFERENCE * abs(ours["level"])
    return rows.loc[(above | below) & far, "method"].tolist()
