"""Where results lie. The Snakefile and `Analysis.save` both go by this, so it stays light."""

from pathlib import Path
from typing import Protocol

RESULTS = Path("results")
FIGURES = {
    1: "figure1_missingness_scenarios",
    2: "figure2_missing_block_maxima",
    3: "figure3_return_periods",
    4: "figure4_scenarios",
    5: "figure5_missing_by_year",
    6: "figure6_map_and_surge",
}
# Written by the workflow alone. Where it is missing, Snakemake knows that it did not make the
# station's files and has no record of their settings, so it makes them afresh.
WORKFLOW_STAMP = "accounts/workflow.stamp"


class Folder(Protocol):
    """A station's folder: a `Path`, or the part of it that a job may use."""

    def __truediv__(self, name: str, /) -> Path: ...


def station_folder(results: Path, station: str) -> Path:
    """The folder of one station's files."""
    return results / "stations" / station


def account_path(folder: Folder, stage: str) -> Path:
    """Where a station's stage leaves its notes and facts, or its failure."""
    return folder / f"accounts/{stage}.json"


def figure_paths(results: Path, number: int) -> list[Path]:
    """A figure of the paper, as PDF and PNG."""
    return [results / "figures" / f"{FIGURES[number]}.{kind}" for kind in ("pdf", "png")]
