"""The paper's Figures 3 and 4: box plots of the simulated return levels."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from surgemax.extremes.estimators.registry import PAPER_ESTIMATORS
from surgemax.paper.simulation.design import PUBLISHED_PERIOD
from surgemax.report.figures.style import INK, colour_of, new_figure
from surgemax.report.labels import PARENT_LABELS, estimator_label, number

FIGURE_3 = {"distribution": "t", "scenario": "I", "blocks": 100, "pbm": 0.2, "pm": 0.05}
FIGURE_4 = {"blocks": 100, "block_size": 100, "pbm": 0.8, "pm": 0.35, "apm": 0.25}


def periods_figure(summary: pd.DataFrame) -> Figure:
    """Figure 3: one setting's 20-, 50- and 100-year levels by the five estimators."""
    rows = _nearest_setting(summary, FIGURE_3)
    figure = new_figure(3.2)
    panels = figure.subplots(1, rows["period"].nunique(), sharey=True)
    for axes, (period, cells) in zip(panels, rows.groupby("period"), strict=True):
        _draw_boxes(axes, cells, PAPER_ESTIMATORS)
        axes.set_title(f"{period}-year level", pad=14)
    panels[0].set_ylabel("Estimated return level")
    first = rows.iloc[0]
    figure.suptitle(
        f"{PARENT_LABELS[first['distribution']]}, scenario {first['scenario']}: {_describe(first)}",
        fontsize=9,
    )
    _add_key(figure)
    return figure


def scenarios_figure(summary: pd.DataFrame) -> Figure:
    """Figure 4: the 50-year level per parent and scenario, without the unstable `hard`."""
    parents, scenarios = (
        sorted(summary["distribution"].unique()),
        sorted(summary["scenario"].unique()),
    )
    figure = new_figure(0.7 + 2.3 * len(parents))
    panels = figure.subplots(len(parents), len(scenarios), squeeze=False)
    for (parent, scenario), group in summary[summary["period"] == PUBLISHED_PERIOD].groupby(
        ["distribution", "scenario"]
    ):
        axes = panels[parents.index(parent), scenarios.index(scenario)]
        cells = _nearest_setting(group, FIGURE_4)
        _draw_boxes(axes, cells, tuple(name for name in PAPER_ESTIMATORS if name != "hard"))
        axes.set_title(
            f"{PARENT_LABELS[parent]}, scenario {scenario}\n{_describe(cells.iloc[0])}",
            pad=14,
            fontsize=8,
        )
    for axes in panels[:, 0]:
        axes.set_ylabel(f"Estimated {PUBLISHED_PERIOD}-year level")
    figure.align_ylabels()
    _add_key(figure)
    return figure


def _nearest_setting(summary: pd.DataFrame, wanted: dict) -> pd.DataFrame:
    """The paper's setting, or in a changed grid the nearest; the titles say which is shown."""
    for key in ("distribution", "scenario", "blocks", "block_size", "pbm", "pm", "apm"):
        present = list(summary[key].dropna().unique())
        if present:
            target = wanted.get(key, present[0])
            distances = [
                v != target if isinstance(target, str) else abs(v - target) for v in present
            ]
            summary = summary[summary[key] == present[distances.index(min(distances))]]
    return summary


def _describe(row: pd.Series) -> str:
    if row["scenario"] == "II":
        return f"{row['blocks']} blocks of {row['block_size']}, apm {row['apm']:g}"
    return f"{row['blocks']} blocks, pbm {row['pbm']:g}, pm {row['pm']:g}"


def _draw_boxes(axes: Axes, cells: pd.DataFrame, estimators: tuple[str, ...]) -> None:
    rows = cells.set_index("estimator").loc[list(estimators)]
    statistics = rows.rename(
        columns={"median": "med", "p25": "q1", "p75": "q3", "p05": "whislo", "p95": "whishi"}
    )
    boxes = axes.bxp(
        statistics.to_dict("records"),
        widths=0.6,
        showfliers=False,
        patch_artist=True,
        medianprops={"color": INK},
    )["boxes"]
    for position, (box, name) in enumerate(zip(boxes, estimators, strict=True), 1):
        box.set(facecolor=colour_of(name), linewidth=0.7)
        axes.text(
            position,
            1.01,
            number(rows.loc[name, "rmse"], 3 if rows["rmse"].min() < 0.1 else 2),
            transform=axes.get_xaxis_transform(),
            ha="center",
            va="bottom",
            fontsize=7.5,
            style="italic",
        )
    axes.axhline(rows["truth"].iloc[0], color=INK, ls="--", lw=1, zorder=3)
    axes.set_xticks(range(1, len(estimators) + 1), map(estimator_label, estimators), fontsize=7)


def _add_key(figure: Figure) -> None:
    label = (
        "True level.   Italics: RMSE.   Boxes: quartiles.   "
        "Whiskers: 5th and 95th percentiles.   Simulated data."
    )
    figure.legend(
        [Line2D([], [], color=INK, ls="--", lw=1)],
        [label],
        loc="outside lower center",
        fontsize=7.5,
    )
