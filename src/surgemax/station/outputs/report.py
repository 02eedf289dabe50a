"""Put the stations' sections and the reproduction of the paper on one page."""

from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from surgemax.common.atomic import atomic_path
from surgemax.report.page.render import render_report
from surgemax.station.outputs.json_files import read_json
from surgemax.station.outputs.layout import figure_paths, station_folder


def write_report(
    results: Path,
    stations: Sequence[str],
    periods: Sequence[int],
    reproduction: Mapping[str, Any] | None = None,
) -> None:
    """Write report.html for the stations with these ids."""
    folders = [station_folder(results, station) for station in stations]
    overviews = [read_json(folder / "overview.json") for folder in folders]
    sections = ((folder / "section.html").read_text(encoding="utf-8") for folder in folders)
    pieces = render_report(overviews, sections, periods, version("surgemax"), reproduction)
    with (
        atomic_path(results / "report.html") as partial,
        partial.open("w", encoding="utf-8") as page,
    ):
        page.writelines(pieces)


def read_reproduction(
    results: Path, captions: Sequence[str], tables: Sequence[str]
) -> dict[str, Any]:
    """What the report shows of the study: its first figures, and the tables with these names."""
    # pandas takes longer to load than the rest of the report takes to write.
    from surgemax.report.tables.comparison import simulation_verdict
    from surgemax.station.outputs.frames import read_frame

    cells = read_frame(results / "tables/comparison_simulation.csv")
    images = (figure_paths(results, n + 1)[1].read_bytes() for n in range(len(captions)))
    return {
        "verdict": simulation_verdict(cells) if len(cells) else None,
        "cells": len(cells),
        "replicates": int(cells["replicates"].min()) if len(cells) else None,
        "figures": list(zip(images, captions, strict=True)),
        "tables": tables,
    }
