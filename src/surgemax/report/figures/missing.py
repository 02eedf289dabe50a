"""The paper's Figure 5: the share missing per year."""

import math
from collections.abc import Sequence

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from surgemax.report.figures.style import ACCENT, FAINT, new_figure, shorten
from surgemax.report.labels import Identity

OUTSIDE = "#e9e4d6"
MOST_PANELS = 6
MOST_ROW_LABELS = 100

Shares = Sequence[tuple[Identity, pd.Series]]  # by year; empty for a station with no record


def missing_figure(shares: Shares) -> Figure:
    """A bar chart per station, as in the paper; for many stations, one row of colour each."""
    years = [year for _, share in shares for year in share.index]
    span = (min(years), max(years)) if years else (0, 1)
    return _bars(shares, span) if len(shares) <= MOST_PANELS else _grid(shares, span)


def _bars(shares: Shares, span: tuple[int, int]) -> Figure:
    figure = new_figure(0.9 + 1.25 * len(shares))
    panels = figure.subplots(len(shares), sharex=True, squeeze=False)[:, 0]
    for axes, (station, share) in zip(panels, shares, strict=True):
        axes.set(ylim=(0, 1), xlim=(span[0] - 1, span[1] + 1))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        if share.empty:
            axes.set_title(shorten(station.name, 70))
            axes.text(0.5, 0.5, "No record: see the report", ha="center", transform=axes.transAxes)
            continue
        axes.set_title(f"{shorten(station.name, 70)}, {share.index[0]}–{share.index[-1]}")
        axes.bar(share.index, share, color=np.where(share == 1, FAINT, ACCENT).tolist())
        axes.grid(axis="y")
    any_empty = any((share == 1).any() for _, share in shares)
    panels[-1].set_xlabel("Year (grey: no values at all)" if any_empty else "Year")
    if all(share.empty for _, share in shares):
        panels[-1].set_xticks([])
    figure.supylabel("Share of hours missing", fontsize="medium")
    return figure


def _grid(shares: Shares, span: tuple[int, int]) -> Figure:
    figure = new_figure(min(1.4 + 0.16 * len(shares), 9.4))
    axes = figure.subplots()
    table = np.array(
        [share.reindex(range(span[0], span[1] + 1)) for _, share in shares], dtype=float
    )
    image = axes.imshow(
        table,
        aspect="auto",
        interpolation="none",
        vmin=0,
        vmax=1,
        cmap=matplotlib.colormaps["Purples"].with_extremes(bad=OUTSIDE),
        extent=(span[0] - 0.5, span[1] + 0.5, len(shares) - 0.5, -0.5),
    )
    rows = range(0, len(shares), math.ceil(len(shares) / MOST_ROW_LABELS))
    names = [
        shorten(shares[row][0].name, 32) + " (no record)" * shares[row][1].empty for row in rows
    ]
    axes.set_yticks(rows, names, fontsize=min(8, 600 / len(rows)))
    axes.set_xlabel("Year (beige: outside the record)")
    figure.colorbar(
        image, location="top", label="Share of hours missing", shrink=0.6, aspect=30, pad=0.01
    )
    return figure
