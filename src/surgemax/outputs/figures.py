"""Figures 5 and 6, from the stations' folders."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from surgemax.missingness.completeness import share_missing_by_year
from surgemax.outputs.frames import read_frame
from surgemax.outputs.layout import figure_paths, station_folder
from surgemax.reporting.figures.decomposition import decomposition_figure, example_year, one_year
from surgemax.reporting.figures.missing import missing_figure
from surgemax.reporting.figures.style import save_figure
from surgemax.reporting.labels import Identity


def write_figures(
    results: Path, stations: Sequence[Identity], wanted: Mapping[str, Any], first_month: int
) -> None:
    """Both figures. `wanted` is the config's `figures` section."""
    monthly = (read_frame(station_folder(results, s.id) / "completeness.csv") for s in stations)
    shares = list(zip(stations, map(share_missing_by_year, monthly), strict=True))
    save_figure(missing_figure(shares), figure_paths(results, 5))

    example = None
    for station in (s for s in stations if wanted["station"] in (None, s.id)):
        folder = station_folder(results, station.id)
        if len(maxima := read_frame(folder / "maxima.csv")):
            year = example_year(maxima, wanted["year"])
            hourly, surge = (
                one_year(read_frame(folder / name), year, first_month)
                for name in ("tide.parquet", "surge.parquet")
            )
            example = station, year, hourly, surge
            break
    save_figure(decomposition_figure(stations, example), figure_paths(results, 6))
