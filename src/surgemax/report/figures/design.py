"""The still-water level against the year, by scenario."""

from collections.abc import Mapping
from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.report.figures.style import INK, framed_legend, panel

COLOURS = ("#0072B2", "#E69F00", "#882255", "#009E73", "#56B4E9")


def design_plot(
    levels: pd.DataFrame, future: pd.DataFrame, yearly_by: Mapping[str, int | None], digits: int
) -> Figure:
    """The report's plot, with room for levels of so many `digits`."""
    figure, axes = panel(6.4, 3.9, digits)
    draw_design(axes, levels, future, yearly_by)
    return figure


def draw_design(
    axes: Axes, levels: pd.DataFrame, future: pd.DataFrame, yearly_by: Mapping[str, int | None]
) -> None:
    """For the longest period: each year's level, the design level, and today's."""
    period = levels["period"].max()
    levels, future = (table[table["period"] == period] for table in (levels, future))
    first = levels.iloc[0]
    today = first["level"] - first["allowance"]
    axes.axvspan(first["start"], first["end"], color="#f0f0f4", zorder=0, label="design life")
    axes.axhline(today, color=INK, ls="--", lw=1, label=f"today: {today:.2f} m")
    for design, colour in zip(levels.itertuples(), cycle(COLOURS)):
        own, yearly = future[future["scenario"] == design.scenario], yearly_by[design.scenario]
        label = f"{design.scenario}: build to {design.level:.2f} m"
        label += f"; today's comes yearly by {yearly}" if yearly else ""
        axes.plot(own["year"], own["level"], color=colour, lw=1.6, label=label)
        axes.hlines(design.level, design.start, design.end, color=colour, lw=3, alpha=0.4)
        if yearly:
            axes.plot(yearly, today, "o", color=colour, mec="white", ms=7)
    bottom, top = min(today, future["level"].min()), max(today, future["level"].max())
    span = max(top - bottom, 0.2)
    falls = future["level"].iloc[0] > top - span / 2  # then the legend needs room above
    axes.set(
        xlabel="Year",
        ylabel=f"{period}-year still water (m)",
        xlim=(future["year"].min(), future["year"].max()),
        ylim=(bottom - 0.06 * span, bottom + (1.06 + falls * 0.07 * (len(levels) + 3)) * span),
    )
    framed_legend(axes, 1, 8)
