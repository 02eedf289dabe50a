"""The report's plots of one station, each small enough to read on a phone."""

import calendar
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from surgemax.extremes import gev
from surgemax.report.figures.style import (
    ACCENT,
    ALERT,
    FAINT,
    INK,
    colour_of,
    framed_legend,
    panel,
)

PERIOD_TICKS = (2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000)
DASHES = {"hard": ":", "em": "-.", "discard": (0, (4, 1.5)), "soft_uc": (0, (2, 1))}


def return_level_plot(
    fits: pd.DataFrame,
    maxima: pd.DataFrame,
    answer: pd.DataFrame,
    truth: Mapping[str, float] | None,
    quantity: str = "Surge (m)",
    digits: int = 4,
) -> Figure:
    """Every estimator's curve, the observed maxima, and the recommended intervals in `answer`."""
    figure, axes = panel(digits=digits)
    longest = max([100, len(maxima) + 1, *answer["period"]])
    periods = np.geomspace(1.1, 1.1 * longest, 60)

    def curve(fit: Mapping[str, float]) -> np.ndarray:
        return gev.from_gumbel(
            gev.gumbel_variate(periods), fit["location"], fit["scale"], fit["shape"]
        )

    curves = {fit["estimator"]: curve(fit) for fit in fits[fits["converged"]].to_dict("records")}
    typical = np.median([levels[-1] for levels in curves.values()])
    top = np.nanmax(
        [
            maxima["maximum"].max(),
            1.15 * typical,
            *answer["level"],
            *np.minimum(answer["high"], 2 * answer["level"]),
        ]
    )
    bottom = maxima["maximum"].quantile(0.05)
    for name, levels in curves.items():
        chosen = name in set(answer["estimator"])
        axes.plot(
            periods,
            levels,
            color=colour_of(name),
            ls=DASHES.get(name, "-"),
            lw=2.2 if chosen else 1.1,
            label=name,
        )
    for row in answer.itertuples():
        axes.vlines(row.period, row.low, row.high, color=colour_of(row.estimator), lw=4, alpha=0.35)
    if truth:
        axes.plot(periods, curve(truth), color=INK, ls="--", lw=1, label="no gaps")
    rank = np.arange(1, len(maxima) + 1)
    axes.plot(
        (len(maxima) + 1) / rank,
        np.sort(maxima["maximum"])[::-1],
        "o",
        color=INK,
        ms=2.2,
        label="maxima",
    )
    period_axis(axes, periods, longest)
    axes.set(ylabel=quantity, ylim=(bottom, top + 0.08 * (top - bottom)))
    framed_legend(axes, 2)
    return figure


def period_axis(axes: Axes, periods: np.ndarray, longest: float) -> None:
    """A logarithmic axis that spans `periods`, with round ticks up to `longest`."""
    axes.set(xscale="log", xlabel="Return period (years)")
    ticks = [
        tick for tick in PERIOD_TICKS if tick <= longest and (longest < 1000 or str(tick)[0] == "1")
    ]
    axes.set_xticks(ticks, map(str, ticks))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xlim(periods[0], periods[-1])


def agreement_plot(
    adjusted: pd.DataFrame, quantity: str, estimator: str = "exposure", digits: int = 4
) -> Figure:
    """The probability or level plot of the gap-adjusted maxima against the model."""
    figure, axes = panel(digits=digits)
    expected, unit = adjusted[f"expected_{quantity}"], " (m)" if quantity == "level" else ""
    axes.plot(expected, expected, color=colour_of(estimator))
    axes.plot(expected, adjusted[quantity], "o", color=INK, ms=2.5)
    axes.set(
        ylim=axes.get_ylim(),
        xlabel=f"Model {quantity}{unit}",
        ylabel=f"Gap-adjusted {quantity}{unit}",
    )
    axes.fill_between(
        expected,
        adjusted[f"{quantity}_lower"],
        adjusted[f"{quantity}_upper"],
        color=colour_of(estimator),
        alpha=0.15,
        lw=0,
    )
    return figure


def completeness_plot(monthly: pd.DataFrame) -> Figure:
    """The share missing, by year and month."""
    figure, axes = panel()
    missing = (100 - 100 * monthly["observed"] / monthly["size"]).to_numpy().reshape(-1, 12).T
    extent = (monthly["year"].min() - 0.5, monthly["year"].max() + 0.5, 12.5, 0.5)
    image = axes.imshow(
        missing,
        aspect="auto",
        interpolation="none",
        cmap="Purples",
        vmin=0,
        vmax=100,
        extent=extent,
    )
    axes.set_yticks(range(1, 13), calendar.month_abbr[1:])
    axes.set_xlabel("Year")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    axes.grid(False)
    axes.set_position((0.14, 0.15, 0.69, 0.82))
    figure.colorbar(image, cax=figure.add_axes((0.85, 0.15, 0.025, 0.82))).set_label(
        "Missing (%)", labelpad=-1
    )
    return figure


def maxima_plot(
    maxima: pd.DataFrame, trend: Mapping[str, float] | None, true_maxima: pd.DataFrame | None
) -> Figure:
    """The annual maxima in time, with their trend line."""
    figure, axes = panel()
    complete = maxima["observed"] == maxima["size"]
    axes.plot(
        maxima["year"][complete],
        maxima["maximum"][complete],
        "o",
        color=ACCENT,
        ms=3.5,
        label="complete year",
    )
    axes.plot(
        maxima["year"][~complete],
        maxima["maximum"][~complete],
        "o",
        color=ACCENT,
        mfc="white",
        ms=3.5,
        label="with gaps",
    )
    if true_maxima is not None:
        axes.plot(
            true_maxima["year"],
            true_maxima["maximum"],
            "+",
            color=ALERT,
            ms=5,
            mew=0.7,
            label="true maximum",
        )
    if trend:
        ends = maxima["year"].iloc[[0, -1]]
        axes.plot(ends, trend["intercept"] + trend["slope"] * ends, color=INK, lw=1, label="trend")
    low, high = axes.get_ylim()
    axes.set(
        xlabel="Year",
        ylabel="Annual maximum surge (m)",
        ylim=(low, high + (0.12 if true_maxima is None else 0.2) * (high - low)),
    )
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    framed_legend(axes, 3 if true_maxima is None else 2)
    return figure


def event_plot(hourly: pd.DataFrame, peak: pd.Timestamp) -> Figure:
    """Level and predicted tide for three days either side of a surge."""
    figure, axes = panel()
    near = hourly[(hourly["time"] - peak).abs() <= pd.Timedelta(days=3)]
    axes.axvline(peak, color=FAINT, lw=3)
    axes.plot(near["time"], near["mean_level"] + near["tide"], color="#999999", label="predicted")
    axes.plot(near["time"], near["level"], ".-", color=ALERT, ms=2, lw=0.9, label="observed")
    locator = AutoDateLocator(maxticks=8)
    axes.xaxis.set(
        major_locator=locator, major_formatter=ConciseDateFormatter(locator, show_offset=False)
    )
    low, high = axes.get_ylim()
    axes.set(
        xlabel=f"Days around {peak:%d %B %Y} (UTC)",
        ylabel="Water level (m)",
        ylim=(low, high + 0.13 * (high - low)),
    )
    framed_legend(axes, 2)
    return figure
