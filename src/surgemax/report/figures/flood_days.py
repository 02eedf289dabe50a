"""Flood days a year at each threshold: as counted, and as expected by scenario."""

from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.common.lengths import METRES_IN
from surgemax.hazard.design.flood_days import OBSERVED
from surgemax.report.figures.design import COLOURS
from surgemax.report.figures.style import framed_legend, shorten

WIDTH, PANEL, ABOVE, BELOW, LEFT = 6.4, 1.9, 0.3, 0.45, 0.6  # inches
TICKS = (0, 1, 3, 10, 30, 100, 365)


def flood_days_plot(table: pd.DataFrame, datum: str | None = None, unit: str = "m") -> Figure:
    """A panel for each threshold. The table's levels are metres above `datum`."""
    thresholds = table.groupby("threshold", sort=False)
    step = ABOVE + PANEL + BELOW
    height = step * len(thresholds)
    figure = Figure(figsize=(WIDTH, height))
    for row, (name, own) in enumerate(thresholds, 1):
        box = LEFT / WIDTH, 1 - (row * step - BELOW) / height, 0.97 - LEFT / WIDTH, PANEL / height
        axes = figure.add_axes(box)
        _draw(axes, own)
        level, zero = own["level"].iloc[0] / METRES_IN[unit], datum or "the record's zero"
        axes.set_title(f"{shorten(str(name), 40)}: {level:.2f} {unit} above {shorten(zero, 45)}")
        if row == 1:
            framed_legend(axes, 1)
    return figure


def _draw(axes: Axes, table: pd.DataFrame) -> None:
    past = table[table["scenario"] == OBSERVED]
    axes.plot(past["year"], past["days"], "o", color="#555555", ms=2.5, label=OBSERVED)
    future = table[table["scenario"] != OBSERVED].groupby("scenario", sort=False)
    for (name, own), colour in zip(future, cycle(COLOURS)):
        # Matplotlib leaves out of the legend a label that starts with an underscore.
        label = shorten(str(name).lstrip("_"), 30)
        axes.plot(own["year"], own["days"], color=colour, lw=1.6, label=label)
    # Linear up to one day and then logarithmic, to show both a dry year and a wet century.
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    axes.set_yticks(TICKS, map(str, TICKS))
    axes.minorticks_off()
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="Year", ylabel="Flood days a year", ylim=(-0.15, 450))
    axes.grid()
