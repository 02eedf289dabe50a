"""The paper's Tables 1-3, its six supplementary tables, and the coverage table."""

import pandas as pd

from surgemax.extremes.estimators.registry import PAPER_ESTIMATORS
from surgemax.paper.simulation.design import PUBLISHED_PERIOD
from surgemax.report.labels import PARENT_LABELS, SCENARIO_LABELS, estimator_label
from surgemax.report.tables.latex import escape, long_table, row, spanning, tex_number


def table_cells(summary: pd.DataFrame, distribution: str, scenario: str) -> pd.DataFrame:
    """The summary's rows behind one table, in the paper's order."""
    chosen = summary[
        (summary["distribution"] == distribution)
        & (summary["scenario"] == scenario)
        & (summary["period"] == PUBLISHED_PERIOD)
        & summary["estimator"].isin(PAPER_ESTIMATORS)
    ]
    return chosen.sort_values(["block_size", "apm", "pm", "pbm", "blocks"], kind="stable")


def simulation_latex(cells: pd.DataFrame) -> str:
    """Mean and standard deviation of the 50-year level, a row per setting."""
    first = cells.iloc[0]
    second = first["scenario"] == "II"
    keys = ["blocks", "apm", "block_size"] if second else ["blocks", "pbm", "pm"]
    body = []
    for setting, group in cells.groupby(keys, sort=False):
        pairs = zip(group["mean"], group["sd"], strict=True)
        body.append(
            row(
                *(f"{v:g}" for v in setting),
                *(f"{tex_number(m, 3)} ({tex_number(sd, 3)})" for m, sd in pairs),
            )
        )
    truths = cells.groupby("block_size")["truth"].first()
    legend = (
        "apm: mean probability that a value is missing; $n$: values per block"
        if second
        else "pbm: probability that a block has gaps; pm: expected share missing in such a block"
    )
    caption = (
        f"{PARENT_LABELS[first['distribution']]} parent, scenario {first['scenario']} "
        f"({SCENARIO_LABELS[first['scenario']]}): mean and, in brackets, standard deviation of the "
        f"{PUBLISHED_PERIOD}-year level over {first['replicates']:,} simulated replicates. "
        f"{legend}. True level: "
        + " and ".join(f"{truth:.3f} at $n = {size}$" for size, truth in truths.items())
        + "."
    )
    head = row(
        "Blocks",
        *(("apm", "$n$") if second else ("pbm", "pm")),
        *map(estimator_label, PAPER_ESTIMATORS),
    )
    return long_table(caption, "r" * 8, [head], body)


def coverage_latex(coverage: pd.DataFrame) -> str:
    """Coverage in percent, a row per setting and a column per estimator and kind of interval."""
    keys = ["scenario", "distribution", "blocks", "pbm", "pm", "apm"]
    kinds = coverage.drop_duplicates(["interval", "estimator"]).groupby("interval", sort=False)
    head = [
        row(
            "",
            "",
            "",
            "",
            *(
                spanning(len(group), f"{kind.title()} ({group['records'].iloc[0]:,} records)")
                for kind, group in kinds
            ),
        ),
        row(
            "Scenario",
            "Parent",
            "Blocks",
            "Gaps",
            *(escape(estimator_label(name)) for _, group in kinds for name in group["estimator"]),
        ),
    ]
    body = []
    for (scenario, parent, blocks, pbm, pm, apm), group in coverage.groupby(keys, dropna=False):
        gaps = f"{apm:g}" if scenario == "II" else f"{pbm:g}, {pm:g}"
        body.append(
            row(
                scenario,
                PARENT_LABELS[parent],
                blocks,
                gaps,
                *(f"{100 * c:.1f}" for c in group["coverage"]),
            )
        )
    caption = (
        r"Percentage of simulated records whose 95\% interval holds the true "
        f"{PUBLISHED_PERIOD}-year level. "
        "A record with no interval counts as a miss. Gaps: pbm and pm, or apm."
    )
    return long_table(caption, "llrl" + "r" * kinds.size().sum(), head, body)
