"""Our results beside the published ones."""

from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.paper.simulation.design import PUBLISHED_PERIOD

PUBLISHED_REPLICATES = 1000
AGREEMENT = 4  # Monte Carlo errors
STABLE_BELOW = 0.25  # SD over mean; above it a few extreme fits set the mean
CELL = ["scenario", "blocks", "block_size", "pbm", "pm", "apm", "estimator"]
GAP_COUNTS = {  # from the paper's section 5
    "saint_john": {"years": 83, "years_with_gaps": 60, "percent_missing_in_those": 12.11},
    "yarmouth": {"years": 59, "years_with_gaps": 45, "percent_missing_in_those": 12.02},
    "port_aux_basques": {"years": 64, "years_with_gaps": 56, "percent_missing_in_those": 10.67},
}


def published_simulation() -> pd.DataFrame:
    """Tables 1-3, a row per cell."""
    wide = pd.read_csv(
        Path(__file__).with_name("tables_1_to_3.csv"), comment="#", index_col=CELL[:-1]
    )
    pairs = [tuple(name.split(":")) for name in wide.columns]
    wide.columns = pd.MultiIndex.from_tuples(pairs, names=[None, "estimator"])
    return wide.stack().add_prefix("published_").reset_index()


def compare_simulation(summary: pd.DataFrame) -> pd.DataFrame:
    """Each published cell that the study ran, with our mean's distance in Monte Carlo errors."""
    ours = summary[
        (summary["distribution"] == "exponential") & (summary["period"] == PUBLISHED_PERIOD)
    ]
    ours = ours[[*CELL, "mean", "sd", "median", "replicates"]].astype(
        dict.fromkeys(CELL[3:6], float)
    )
    cells = published_simulation().merge(ours, on=CELL)
    error = cells["published_sd"] * np.sqrt(1 / PUBLISHED_REPLICATES + 1 / cells["replicates"])
    distance = (cells["mean"] - cells["published_mean"]) / error
    stable = cells["published_sd"] < STABLE_BELOW * cells["published_mean"]
    return cells.assign(distance=distance, stable=stable, agrees=distance.abs() <= AGREEMENT)


def compare_levels(paper_id: str, levels: pd.DataFrame) -> pd.DataFrame:
    """A station's rows of Table 4, with ours beside them."""
    table = pd.read_csv(Path(__file__).with_name("table_4.csv"), comment="#", index_col=[0, 1, 2])
    published = table.xs(paper_id).add_prefix("published_").reset_index()
    ours = levels[["estimator", "period", "level", "se", "lower", "upper"]]
    both = published.merge(ours, on=["estimator", "period"], how="left")
    return both.assign(difference=both["level"] - both["published_level"])


def compare_gaps(paper_id: str, counts: dict[str, float | None]) -> pd.DataFrame:
    """A station's published gap counts, with ours beside them."""
    return pd.DataFrame(
        {"quantity": name, "published": value, "ours": counts.get(name, np.nan)}
        for name, value in GAP_COUNTS[paper_id].items()
    )
