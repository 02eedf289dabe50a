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


def flood_days_plot(
    table: pd.DataFrame, datum: str | None = None, unit: str = "m", kind: type[Figure] = Figure
) -> Figure:
    """A panel for each threshold. The table's levels are metres above `datum`."""
    thresholds = table.groupby("threshold", sort=False)
    step = ABOVE + PANEL + BELOW
    height = step * len(thresholds)
    figure = kind(figsize=(WIDTH, height))
    for row, (_, own) in enumerate(thresholds, 1):
        box = LEFT / WIDTH, 1 - (row * step - BELOW) / height, 0.97 - LEFT / WIDTH, PANEL / height
        draw_flood_days(figure.add_axes(box), own, datum, unit, legend=row == 1)
    return figure


def draw_flood_days(
    axes: Axes, table: pd.DataFrame, datum: str | None, unit: str, legend: bool = True
) -> None:
    """The rows of one threshold."""
    title, level = shorten(str(table["threshold"].iloc[0]), 40), table["level"].iloc[0]
    zero = shorten(datum or "the record's zero", 45)
    axes.set_title(f"{title}: {level / METRES_IN[unit]:.2f} {unit} above {zero}")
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
    axes.grid(True)
    if legend:
        framed_legend(axes, 1)
