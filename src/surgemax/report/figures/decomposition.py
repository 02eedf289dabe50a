"""The paper's Figure 6: the map, and one year's level, tide and surge."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import DateFormatter, MonthLocator
from matplotlib.figure import Figure

from surgemax.common.errors import SurgemaxError
from surgemax.extremes.maxima import block_years
from surgemax.report.figures.station_map import draw_map
from surgemax.report.figures.style import ACCENT, ALERT, INK, message_panel, new_figure, shorten
from surgemax.report.labels import Identity


def one_year(series: pd.DataFrame, year: int, first_month: int) -> pd.DataFrame:
    """The rows of one block."""
    return series[block_years(series["time"].to_numpy(), first_month) == year]


def decomposition_figure(
    stations: Sequence[Identity], example: tuple[Identity, int, pd.DataFrame, pd.DataFrame] | None
) -> Figure:
    """`example` is a station, a year, and that year's hourly and surge tables."""
    figure = new_figure(3.9)
    left, right = figure.subfigures(1, 2, width_ratios=[1, 1.35], squeeze=False)[0]
    map_axes = left.subplots()
    draw_map(map_axes, stations, example[0] if example else None)
    map_axes.set_title("(a) Stations")
    if example is None:
        message_panel(right.subplots(), "No record to show: see the report.")
        return figure
    station, year, hourly, surge = example
    upper, lower = right.subplots(2, sharex=True)
    _draw_levels(upper, hourly)
    _draw_surge(lower, surge)
    upper.set_title(f"(b) {shorten(station.name, 36)}, {year}")
    lower.set_title("(c) Surge")
    lower.xaxis.set(
        major_locator=MonthLocator(bymonth=range(1, 13, 2)), major_formatter=DateFormatter("%b")
    )
    lower.margins(x=0)
    right.align_ylabels()
    return figure


def _draw_levels(axes: Axes, hourly: pd.DataFrame) -> None:
    axes.plot(hourly["time"], hourly["level"], color=ALERT, lw=0.3, label="Level")
    axes.plot(
        hourly["time"], hourly["mean_level"] + hourly["tide"], color="#bbbbbb", lw=0.3, label="Tide"
    )
    axes.plot(hourly["time"], hourly["mean_level"], color=INK, label="Mean level")
    low, high = axes.get_ylim()
    axes.set(ylabel="Water level (m)", ylim=(low, high + 0.2 * (high - low)))
    axes.margins(x=0)
    for line in axes.legend(ncols=3, loc="upper center", borderaxespad=0).get_lines():
        line.set_linewidth(2)


def _draw_surge(axes: Axes, surge: pd.DataFrame) -> None:
    peak = surge.loc[surge["surge"].idxmax()]
    axes.plot(surge["time"], surge["surge"], color=ACCENT, lw=0.4)
    axes.plot(peak["time"], peak["surge"], "o", color=ALERT, ms=5, clip_on=False)
    late = peak["time"] > surge["time"].mean()
    axes.annotate(
        f"Maximum {peak['surge']:.2f} m, {peak['time']:%d %b}",
        (peak["time"], peak["surge"]),
        (-6 if late else 6, 2),
        textcoords="offset points",
        ha="right" if late else "left",
        fontsize=8,
    )
    axes.set_ylabel("Surge (m)")
    axes.margins(y=0.15)


def example_year(maxima: pd.DataFrame, wanted: int | None) -> int:
    """The wanted year, or else the one with the largest surge among the most complete."""
    if wanted is None:
        share = maxima["observed"] / maxima["size"]
        return int(maxima.loc[maxima["maximum"][share == share.max()].idxmax(), "year"])
    if wanted not in maxima["year"].to_numpy():
        raise SurgemaxError(
            f"`figures.year` is {wanted}, but that year has no maximum at this station. "
            f"Choose one that has, between {maxima['year'].min()} and {maxima['year'].max()}."
        )
    return wanted
