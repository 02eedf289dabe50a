"""Plots of the recommended fit, and of the second opinions beside it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.common.lengths import METRES_IN
from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence
from surgemax.extremes.bayesian.positions import empirical_periods, plotted_values
from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.hazard.floods.record import FloodedRecord
from surgemax.report.figures.station_plots import period_axis
from surgemax.report.figures.style import ALERT, INK, colour_of, framed_legend, panel

BAYES = colour_of("bayes")
OPINION_COLOURS = {"pot": "#D55E00", "trend": "#009E73", "lmoments": "#CC79A7"}
SHORTEST_PERIOD = 1.1
CURVE_POINTS = 24
MOST_PERIODS_SHOWN = 4
LABEL_WIDTH = 0.125  # share of the axis


def draw_posterior(
    axes: Axes,
    fit: BayesFit,
    record: FloodedRecord,
    answer: pd.DataFrame,
    *,
    base: float = 0.0,
    gauge_only: BayesFit | None = None,
    truth: Mapping[str, float] | None = None,
    unit: str = "m",
    graded: int | None = None,
) -> None:
    """The median with its 95% band, the maxima and floods, and the levels in `answer`.

    `base` is added to the fit and the maxima, to put them on a datum.
    """
    if (size := METRES_IN[unit]) != 1:
        base, fit, gauge_only = (
            base / size,
            _over(fit, size),
            gauge_only and _over(gauge_only, size),
        )
        rows, floods = record.evidence, record.table.assign(low=record.table["low"] / size)
        record = FloodedRecord(Evidence(rows.low / size, rows.high / size, rows.share), floods)
        answer = answer.assign(**answer[["level", "low", "high"]] / size)
    empirical = empirical_periods(record.evidence)
    longest = max(
        [200, 1.1 * np.nanmax(empirical), *(2 * answer["period"]), *answer["period"] ** 1.14]
    )
    periods = 1 + np.geomspace(SHORTEST_PERIOD - 1, 1.05 * longest, CURVE_POINTS)
    median, (low, high) = base + fit.return_level(periods), fit.interval(periods)
    axes.plot(periods, median, color=BAYES, lw=2, label="bayes")
    axes.fill_between(
        periods, base + low, base + high, color=BAYES, alpha=0.14, lw=0, label="95% band"
    )
    if gauge_only:
        levels = base + gauge_only.return_level(periods)
        axes.plot(periods, levels, color=BAYES, ls=":", label="without floods")
    if truth:
        parameters = (truth[name] for name in ("location", "scale", "shape"))
        levels = gev.from_gumbel(gev.gumbel_variate(periods), *parameters) / size
        axes.plot(periods, levels, color=INK, ls="--", lw=1, label="no gaps")
    highest = _draw_maxima(axes, record, empirical, base)
    _mark_levels(axes, answer[answer["period"] > 1], unit, graded, longest**LABEL_WIDTH)
    period_axis(axes, periods, longest)
    bottom = base + low[0]
    reach = np.minimum(answer["high"], bottom + 2.5 * (answer["level"] - bottom))
    top = np.nanmax([highest, median[-1], *answer["level"], *reach])
    axes.set_ylim(bottom - 0.04 * (top - bottom), top + 0.1 * (top - bottom))
    framed_legend(axes, 1, 8)


def _over(fit: BayesFit, size: float) -> BayesFit:
    return replace(fit, origin=fit.origin / size, unit=fit.unit / size)


def _draw_maxima(axes: Axes, record: FloodedRecord, periods: np.ndarray, base: float) -> float:
    evidence, seen = record.evidence, np.isfinite(periods)
    values = base + plotted_values(evidence)
    floods = record.table[record.table["used"]]
    flood = seen & np.isin(evidence.low, floods["low"])
    bound = seen & np.isinf(evidence.high)
    kinds = [
        (seen & ~flood & ~bound, "o", INK, 3, "annual maximum"),
        (flood & ~bound, "D", ALERT, 4.5, "known flood"),
        (bound & ~flood, "^", INK, 5.5, "cut off: at least"),
        (bound & flood, "^", ALERT, 5.5, "flood: at least"),
    ]
    for rows, marker, colour, size, label in kinds:
        if rows.any():
            axes.plot(periods[rows], values[rows], marker, color=colour, ms=size, label=label)
    if (ranged := flood & ~bound).any():
        limits = base + evidence.low[ranged], base + evidence.high[ranged]
        axes.vlines(periods[ranged], *limits, color=ALERT, lw=1)
    # A range that ran off the plot would pass for a lower bound.
    return float(np.where(ranged, base + evidence.high, values)[seen].max())


def _mark_levels(
    axes: Axes, answer: pd.DataFrame, unit: str, graded: int | None, apart: float
) -> None:
    """The graded period is labelled, and the longest ones that lie this factor `apart`."""
    name = answer["estimator"].iloc[0] if "estimator" in answer and len(answer) else "bayes"
    colour = colour_of(name)
    label = None if name == "bayes" else f"{name}, recommended"
    axes.plot(answer["period"], answer["level"], "s", color=colour, mfc="white", ms=5, label=label)
    if label:
        axes.vlines(answer["period"], answer["low"], answer["high"], color=colour, lw=3, alpha=0.5)
    shown: list[int] = []
    for period in sorted(answer["period"], key=lambda period: (period != graded, -period)):
        if all(max(period / other, other / period) >= apart for other in shown):
            shown.append(period)
    for row in answer[answer["period"].isin(shown[:MOST_PERIODS_SHOWN])].itertuples():
        axes.annotate(
            f"{row.level:.2f} {unit}",
            (row.period, row.level),
            (5, -11),
            textcoords="offset points",
            color=colour,
            fontweight="bold",
            bbox={"facecolor": "white", "alpha": 0.7, "pad": 0.6, "lw": 0},
        )


def opinions_plot(bayes: pd.DataFrame, opinions: pd.DataFrame) -> Figure:
    """Every method's level and interval, period by period. A bar may leave the frame."""
    figure, axes = panel()
    table = pd.concat([bayes.assign(method="bayes"), opinions], ignore_index=True)
    periods = list(bayes["period"])[-MOST_PERIODS_SHOWN:]
    table = table[table["period"].isin(periods) & table["level"].notna()]
    ceiling = max(
        1.5 * bayes["high"].max(), 1.05 * min(table["level"].max(), 3 * bayes["level"].max())
    )
    top = min(np.nanmax(table[["level", "high"]].to_numpy()), ceiling)
    bottom = np.nanmin(table[["level", "low"]].to_numpy())
    top += 0.16 * (top - bottom)
    for place, (method, colour) in enumerate(({"bayes": BAYES} | OPINION_COLOURS).items()):
        rows = table[table["method"] == method]
        if len(rows):
            x = [periods.index(period) + 0.17 * (place - 1.5) for period in rows["period"]]
            low, high = rows["low"].fillna(rows["level"]), rows["high"].fillna(top)
            axes.vlines(x, low, high, color=colour, lw=2, alpha=0.6)
            axes.plot(x, rows["level"], "osD^"[place], color=colour, ms=4.5, label=method)
    axes.set_xticks(range(len(periods)), map(str, periods))
    axes.grid(False, axis="x")
    axes.set(xlabel="Return period (years)", ylabel="Surge (m)", ylim=(None, top))
    axes.set_ylim(bottom - 0.04 * (top - bottom))
    framed_legend(axes, 4, 7)
    return figure


def threshold_plot(thresholds: pd.DataFrame, used: float, bayes: pd.Series) -> Figure:
    """The `pot` level against the threshold, beside the row `bayes` for the same period."""
    figure, axes = panel()
    colour, fitted = OPINION_COLOURS["pot"], thresholds.dropna(subset="level")
    top = min(
        np.nanmax(fitted[["level", "high"]].to_numpy()), 2 * max(bayes["high"], bayes["level"])
    )
    bottom = min(np.nanmin(fitted[["level", "low"]].to_numpy()), bayes["level"])
    top = max(top, bayes["level"])
    top += 0.16 * (top - bottom)
    x = fitted["threshold"]
    axes.plot(x, fitted["level"], "o-", color=colour, ms=3, label="pot")
    axes.fill_between(x, fitted["low"], fitted["high"].fillna(top), color=colour, alpha=0.15, lw=0)
    axes.axhline(bayes["level"], color=BAYES, label="bayes")
    axes.axvline(used, color=INK, ls=":", lw=1, label="threshold used")
    axes.set(
        xlabel="Threshold (m)",
        ylabel=f"{bayes['period']}-year surge (m)",
        ylim=(bottom - 0.04 * (top - bottom), top),
    )
    framed_legend(axes, 3, 7)
    return figure
