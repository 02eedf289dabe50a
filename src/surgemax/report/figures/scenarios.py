"""The paper's Figures 1 and 2: what missingness does to a block's maximum."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.report.figures.style import FAINT, INK, new_figure
from surgemax.report.labels import SCENARIO_LABELS

MISSING = "#5b4fd6"


def scenarios_figure(examples: pd.DataFrame) -> Figure:
    """One block under each scenario."""
    figure = new_figure(2.5)
    panels = figure.subplots(1, 3, sharey=True)
    for axes, letter, scenario in zip(panels, "abc", SCENARIO_LABELS, strict=True):
        _draw_values(axes, examples["value"], examples[scenario])
        axes.set(title=f"({letter}) {scenario}: {SCENARIO_LABELS[scenario]}", xlabel="Time index")
    panels[0].set_ylabel("Synthetic value")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def blocks_figure(series: pd.DataFrame) -> Figure:
    """Ten blocks with and without their missing values, the maxima marked."""
    figure = new_figure(4.2)
    panels = figure.subplots(2, sharex=True, sharey=True)
    shown = {
        "(a) Observed and missing values": series,
        "(b) Observed values only": series[~series["missing"]],
    }
    for axes, (title, part) in zip(panels, shown.items(), strict=True):
        _draw_values(axes, part["value"], part["missing"])
        peaks = part.groupby("block")["value"].idxmax()
        axes.plot(
            peaks,
            part.loc[peaks, "value"],
            "s",
            ms=7,
            mfc="none",
            mec=INK,
            mew=0.7,
            label="Block maximum",
        )
        for edge in series.index[series["block"].diff() > 0]:
            axes.axvline(edge - 0.5, color=FAINT, lw=0.8)
        axes.set(title=title, ylabel="Synthetic value", xlim=(-2, len(series) + 1))
    middles = series.index.to_series().groupby(series["block"]).mean()
    panels[1].set_xticks(middles, middles.index)
    panels[1].set_xlabel("Block")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _draw_values(axes: Axes, values: pd.Series, missing: pd.Series) -> None:
    axes.plot(values[~missing], "o", color=INK, ms=2.2, label="Observed")
    axes.plot(values[missing], "x", color=MISSING, ms=4, mew=1, label="Missing")
