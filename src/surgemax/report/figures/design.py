"""The still-water level against the year, by scenario."""

from collections.abc import Mapping
from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.common.lengths import METRES_IN
from surgemax.report.figures.style import INK, framed_legend, panel, shorten

LAST_YEAR_SHOWN = 2100  # unless the life is longer
COLOURS = ("#0072B2", "#E69F00", "#882255", "#009E73", "#56B4E9")


def design_plot(
    levels: pd.DataFrame,
    future: pd.DataFrame,
    yearly_by: Mapping[str, int | None],
    digits: int,
    period: int | None = None,
    year: int | None = None,
    unit: str = "m",
) -> Figure:
    """The report's plot, with room for levels of so many `digits`."""
    figure, axes = panel(6.4, 3.9, digits)
    draw_design(axes, levels, future, yearly_by, period, year, unit)
    return figure


def draw_design(
    axes: Axes,
    levels: pd.DataFrame,
    future: pd.DataFrame,
    yearly_by: Mapping[str, int | None],
    period: int | None = None,
    year: int | None = None,
    unit: str = "m",
) -> None:
    """Each year's level, the design level, and that of `year`. By default the longest period's."""
    period, size = period or levels["period"].max(), METRES_IN[unit]
    levels, future = (table[table["period"] == period] for table in (levels, future))
    levels = levels.assign(**levels[["level", "allowance"]] / size)
    last = max(LAST_YEAR_SHOWN, levels["end"].max())
    future = future[future["year"] <= last].assign(level=lambda table: table["level"] / size)
    then = f"the level of {year}" if year else "the level with no rise"
    first = levels.iloc[0]
    today = first["level"] - first["allowance"]
    axes.axvspan(first["start"], first["end"], color="#f0f0f4", zorder=0, label="design life")
    axes.axhline(today, color=INK, ls="--", lw=1, label=f"{then}: {today:.2f} {unit}")
    for design, colour in zip(levels.itertuples(), cycle(COLOURS)):
        own, yearly = future[future["scenario"] == design.scenario], yearly_by[design.scenario]
        label = f"{str(design.scenario).lstrip('_')}: build to {design.level:.2f} {unit}"
        label += f"; the dashed level comes yearly by {yearly}" if yearly else ""
        axes.plot(own["year"], own["level"], color=colour, lw=1.6, label=label)
        axes.hlines(design.level, design.start, design.end, color=colour, lw=3, alpha=0.4)
        if yearly and yearly <= last:
            axes.plot(yearly, today, "o", color=colour, mec="white", ms=7)
    bottom, top = min(today, future["level"].min()), max(today, future["level"].max())
    zero = shorten(first.get("datum", "the datum"), 24)
    span = max(top - bottom, 0.2)
    falls = future["level"].iloc[0] > top - span / 2  # then the legend needs room above
    axes.set(
        xlabel="Year",
        ylabel=f"{period}-year still water ({unit} above {zero})",
        xlim=(future["year"].min(), future["year"].max()),
        ylim=(bottom - 0.06 * span, bottom + (1.06 + falls * 0.07 * (len(levels) + 3)) * span),
    )
    framed_legend(axes, 1, 8)
