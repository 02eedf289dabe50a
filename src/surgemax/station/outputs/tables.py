"""The tables of all stations, from their folders."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from surgemax.common.atomic import write_text
from surgemax.extremes.estimators.registry import PAPER_ESTIMATORS
from surgemax.paper.comparison import compare_gaps, compare_levels
from surgemax.report.labels import Identity
from surgemax.report.tables.answers import (
    answers_latex,
    recommended_csv,
    stations_csv,
    stations_geojson,
    water_csv,
)
from surgemax.report.tables.comparison import station_comparison_latex
from surgemax.report.tables.levels import levels_csv, levels_latex
from surgemax.station.outputs.frames import read_frame, write_frame
from surgemax.station.outputs.json_files import read_json, write_json
from surgemax.station.outputs.layout import account_path, station_folder


def write_level_tables(results: Path, stations: Sequence[Identity]) -> None:
    """Table 4, its like for the other estimators, and the recommended levels."""
    folders, tables = [station_folder(results, s.id) for s in stations], results / "tables"
    levels = [read_frame(folder / "return_levels.csv") for folder in folders]
    for in_paper, name in ((True, "table4_return_levels"), (False, "extra_return_levels")):
        rows = (table[table["estimator"].isin(PAPER_ESTIMATORS) == in_paper] for table in levels)
        chosen = list(zip(stations, rows, strict=True))
        write_text(tables / f"{name}.tex", levels_latex(chosen))
        write_frame(tables / f"{name}.csv", levels_csv(chosen))
    overviews = [read_json(folder / "overview.json") for folder in folders]
    write_frame(tables / "recommended_levels.csv", recommended_csv(overviews))
    write_frame(tables / "water_levels.csv", water_csv(overviews))
    write_text(tables / "water_levels.tex", answers_latex(overviews))
    write_frame(tables / "stations.csv", table := stations_csv(overviews))
    write_json(results / "stations.geojson", stations_geojson(table))


def write_comparison(results: Path, paper_ids: Mapping[str, str]) -> None:
    """The paper's Table 4 and gap counts beside ours. `paper_ids` maps our ids to the paper's."""
    levels, gaps = {}, {}
    for station, paper_id in paper_ids.items():
        folder = station_folder(results, station)
        counts = read_json(account_path(folder, "maxima")).get("counts", {})
        levels[station] = compare_levels(paper_id, read_frame(folder / "return_levels.csv"))
        gaps[station] = compare_gaps(paper_id, counts)
    both = [
        pd.concat(parts, names=["station", None]).reset_index("station") for parts in (levels, gaps)
    ]
    write_frame(results / "tables/comparison_stations.csv", both[0])
    write_frame(results / "tables/comparison_gaps.csv", both[1])
    write_text(results / "tables/comparison_stations.tex", station_comparison_latex(*both))
