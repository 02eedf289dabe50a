"""The lines that end a run: the levels, and where the results are."""

import csv
import json
from collections.abc import Set
from pathlib import Path

from surgemax.report.summary import summary_lines

TARGETS = ("all", "demo", "stations", "simulation", "coverage", "pdf")
_WITH_STATIONS = {"all", "demo", "stations"}
# label, file under results/, the targets that make it
_PLACES = [
    ("Coverage", "tables/coverage.csv", {"coverage"}),
    ("Tables and figures", "tables_and_figures.pdf", {"pdf"}),
    ("Report", "report.html", {*_WITH_STATIONS, "simulation"}),
]


def closing_lines(targets: Set[str], folder: Path) -> list[str]:
    """Return what to print once `targets` are complete."""
    return level_lines(targets, folder) + place_lines(targets, folder)


def level_lines(targets: Set[str], folder: Path) -> list[str]:
    """Return the stations' levels between blank lines, if `targets` include stations."""
    levels = _levels(folder / "results") if targets & _WITH_STATIONS else []
    return ["", *levels, ""] if levels else []


def place_lines(targets: Set[str], folder: Path) -> list[str]:
    """Return where the results of `targets` are."""
    results = folder / "results"
    return [
        f"{label}: {results / name}"
        for label, name, makers in _PLACES
        if targets & makers and (results / name).exists()
    ]


def _levels(results: Path) -> list[str]:
    listing = results / "tables" / "recommended_levels.csv"
    if not listing.exists():  # the config has no stations
        return []
    try:
        with listing.open(encoding="utf-8", newline="") as table:
            ids = dict.fromkeys(row["id"] for row in csv.DictReader(table))
        paths = [results / "stations" / id / "overview.json" for id in ids]
        return summary_lines([json.loads(path.read_bytes()) for path in paths]) if ids else []
    except (OSError, ValueError, KeyError) as error:
        return [f"The levels cannot be shown ({error!r}). Rebuild them with `--forceall`."]
