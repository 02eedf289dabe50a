"""Figures 5 and 6, from the stations' tables."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from surgemax.quality.missingness.completeness import share_missing_by_year
from surgemax.report.figures.decomposition import decomposition_figure, example_year, one_year
from surgemax.report.figures.missing import missing_figure
from surgemax.report.figures.style import save_figure
from surgemax.report.labels import Identity
from surgemax.station.outputs.frames import read_frame
from surgemax.station.outputs.layout import figure_paths, station_folder


def write_figures(
    results: Path,
    stations: Sequence[Identity],
    wanted: Mapping[str, Any],
    first_month: int,
    tables: Mapping[str, pd.DataFrame] | None = None,
) -> None:
    """Both figures. `wanted` is the config's `figures` section.

    A single station's `tables`, by file name, can stand in for the files in its folder.
    """

    def table(station: Identity, name: str) -> pd.DataFrame:
        return tables[name] if tables else read_frame(station_folder(results, station.id) / name)

    shares = [(s, share_missing_by_year(table(s, "completeness.csv"))) for s in stations]
    save_figure(missing_figure(shares), figure_paths(results, 5))

    example = None
    for station in (s for s in stations if wanted["station"] in (None, s.id)):
        if len(maxima := table(station, "maxima.csv")):
            year = example_year(maxima, wanted["year"])
            hourly, surge = (
                one_year(table(station, name), year, first_month)
                for name in ("tide.parquet", "surge.parquet")
            )
            example = station, year, hourly, surge
            break
    save_figure(decomposition_figure(stations, example), figure_paths(results, 6))
