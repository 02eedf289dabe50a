"""Tables of our numbers beside the published ones."""

import pandas as pd

from surgemax.paper.comparison import AGREEMENT
from surgemax.paper.simulation.design import PUBLISHED_PERIOD
from surgemax.report.labels import estimator_label
from surgemax.report.tables.latex import escape, long_table, row, spanning, tex_number


def simulation_verdict(cells: pd.DataFrame) -> str:
    """The comparison in one sentence."""
    stable = cells[cells["stable"]]
    return (
        f"{stable['agrees'].sum()} of {len(stable)} stable published cells are within "
        f"{AGREEMENT} Monte Carlo errors."
    )


def simulation_comparison_latex(cells: pd.DataFrame) -> str:
    """Every published cell that the study ran."""
    body = []
    for cell in cells.to_dict("records"):
        gaps = (
            f"{cell['apm']:g}, {cell['block_size']}"
            if cell["scenario"] == "II"
            else f"{cell['pbm']:g}, {cell['pm']:g}"
        )
        verdict = (
            "unstable"
            if not cell["stable"]
            else "agrees"
            if cell["agrees"]
            else r"\textbf{differs}"
        )
        numbers = (
            tex_number(cell[name], 3)
            for name in ("published_mean", "published_sd", "mean", "sd", "median")
        )
        body.append(
            row(
                cell["scenario"],
                cell["blocks"],
                gaps,
                estimator_label(cell["estimator"]),
                *numbers,
                tex_number(cell["distance"], 1),
                verdict,
            )
        )
    head = [
        row("", "", "", "", spanning(2, "Published"), spanning(3, "Ours"), "", ""),
        r"\cmidrule(lr){5-6}\cmidrule(lr){7-9}",
        row(
            "Scenario",
            "Blocks",
            "Gaps",
            "Estimator",
            "Mean",
            "SD",
            "Mean",
            "SD",
            "Median",
            "Distance",
            "",
        ),
    ]
    caption = (
        f"The {PUBLISHED_PERIOD}-year level for the exponential parent, beside the paper's "
        f"Tables 1--3. {simulation_verdict(cells)} "
        "Distance is the difference of the means in Monte Carlo errors. A cell is unstable if "
        "its published SD "
        "is over a quarter of its mean; a few extreme fits then set the mean. Gaps: pbm and pm, "
        "or apm and $n$."
    )
    return long_table(
        caption,
        "lrllrrrrrrl",
        head,
        body or [row(spanning(11, "The grid has none of the paper's settings."))],
    )


def station_comparison_latex(levels: pd.DataFrame, gaps: pd.DataFrame) -> str:
    """Table 4 and the gap counts, published and ours."""
    names = ("level", "se", "lower", "upper")
    head = [
        row("", "", "", spanning(4, "Published"), spanning(4, "Ours"), ""),
        r"\cmidrule(lr){4-7}\cmidrule(lr){8-11}",
        row("Station", "Estimator", "Years", *["Level", "SE", "Lower", "Upper"] * 2, "Difference"),
    ]
    columns = [*(f"published_{name}" for name in names), *names, "difference"]
    body = [
        row(
            escape(cell["station"]),
            estimator_label(cell["estimator"]),
            cell["period"],
            *(tex_number(cell[name]) for name in columns),
        )
        for cell in levels.to_dict("records")
    ]
    counts = [
        row(
            escape(station),
            quantity.replace("_", " "),
            f"{published:g}",
            "--" if pd.isna(ours) else f"{round(ours, 2):g}",
        )
        for station, quantity, published, ours in gaps[
            ["station", "quantity", "published", "ours"]
        ].itertuples(index=False)
    ]
    caption = "Return levels in metres beside the paper's Table 4. Ours explains any dashes."
    return long_table(caption, "llr" + "r" * 9, head, body) + long_table(
        "Gaps in the records beside the paper's counts.",
        "llrr",
        [row("Station", "Quantity", "Published", "Ours")],
        counts,
    )
