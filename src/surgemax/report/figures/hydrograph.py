"""The design hydrographs: three days of water level for each period, over their tide."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.common.lengths import METRES_IN
from surgemax.report.figures.style import framed_legend, panel, shorten
from surgemax.report.labels import length


def hydrograph_plot(table: pd.DataFrame, datum: str | None = None, unit: str = "m") -> Figure:
    """The table's levels are metres above `datum`."""
    digits = max(len(length(level, unit)) for level in table["level"].agg(["min", "max"]))
    figure, axes = panel(6.4, 3.4, digits)
    draw_hydrograph(axes, table, datum, unit)
    return figure


def draw_hydrograph(axes: Axes, table: pd.DataFrame, datum: str | None, unit: str) -> None:
    """On the axes given."""
    table = table.assign(**{name: table[name] / METRES_IN[unit] for name in ("tide", "level")})
    periods = list(table.groupby("period"))[::-1]
    colours = colormaps["viridis"](np.linspace(0, 0.8, len(periods)))
    for (period, own), colour in zip(periods, colours, strict=True):
        label = f"{period:,g}-year: {own['level'].max():.2f} {unit}"
        axes.plot(own["hour"], own["level"], color=colour, label=label)
    longest = periods[0][1]
    axes.plot(longest["hour"], longest["tide"], color="#777777", ls="--", lw=1, label="tide alone")
    zero = shorten(datum or "the record's zero", 32)
    axes.set(
        xlabel="Hours from the peak",
        ylabel=f"Still water ({unit} above {zero})",
        xlim=(-36, 36),
        xticks=range(-36, 37, 12),
    )
    bottom, top = axes.get_ylim()
    axes.set_ylim(top=top + 0.045 * len(periods) * (top - bottom))  # room for the legend
    framed_legend(axes, 1 + (len(periods) > 4))
