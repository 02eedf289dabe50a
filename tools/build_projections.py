"""Build the sea-level projections that ship with surgemax.

Usage: python tools/build_projections.py NAMES GLOBAL FILE...

NAMES is AR6's list of locations (name, id, latitude, longitude, with tabs between). GLOBAL is the
workbook of the global mean from NASA's projection tool, by which the rises are continued to 2150.
Each FILE is one scenario's regional NetCDF file of total sea-level change at medium confidence.
"""

import re
import sys
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from surgemax.common.coastline import LAKE, shorelines
from surgemax.common.places import EARTH_RADIUS_KM
from surgemax.hazard.design.ar6 import FIRST_CELL, MISSING, SHIPPED
from surgemax.hazard.design.files import read_projection

QUANTILES = np.array([0.05, 0.17, 0.5, 0.83, 0.95])
YEARS = np.arange(2020, 2101, 10)
COAST_KM = 90  # the nearest point of a one-degree grid is at most 79 km away


def on_sphere(longitudes: np.ndarray, latitudes: np.ndarray) -> np.ndarray:
    east, north = np.radians(longitudes), np.radians(latitudes)
    return np.column_stack(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )


def near_coast(longitudes: np.ndarray, latitudes: np.ndarray, gauges: np.ndarray) -> np.ndarray:
    shores = [
        line for line, level in shorelines((-180, 180, -90, 90), "i") if level not in (LAKE, 3, 4)
    ]
    places = on_sphere(longitudes, latitudes)
    coast = KDTree(np.vstack([on_sphere(*np.vstack(shores).T), places[gauges]]))
    return EARTH_RADIUS_KM * coast.query(places, distance_upper_bound=0.1)[0] <= COAST_KM


def read(path: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    with netCDF4.Dataset(path) as file:
        file.set_auto_maskandscale(False)
        rows = [np.abs(file["quantiles"][:] - quantile).argmin() for quantile in QUANTILES]
        rises = file["sea_level_change"][rows][:, np.isin(file["years"][:], YEARS)]
        return file["locations"][:], file["lat"][:], file["lon"][:], rises


def main(names_file: Path, global_file: Path, *files: Path) -> None:
    scenarios = {re.findall(r"ssp\d{3}", path.name)[0]: read(path) for path in sorted(files)}
    ids, latitudes, longitudes, _ = next(iter(scenarios.values()))
    rises = np.stack([rises for *_, rises in scenarios.values()]).astype(int)
    kept = (rises != MISSING).all(axis=(0, 1, 2)) & near_coast(
        longitudes, latitudes, ids < FIRST_CELL
    )
    listed = pd.read_csv(names_file, sep="\t", header=None, index_col=1, keep_default_na=False)[0]
    names = listed[listed.index < FIRST_CELL].str.replace("_", " ").str.title().reindex(ids[kept])
    steps = rises[..., kept]
    for axis in (0, 1, 2, 2):
        steps = np.diff(steps, axis=axis, prepend=0)
    folded = np.where(steps < 0, -2 * steps - 1, 2 * steps)  # small either way, so one byte is 0
    world = [read_projection(global_file, (None, None)).scenarios[name] for name in scenarios]
    np.savez_compressed(
        SHIPPED,
        scenarios=list(scenarios),
        quantiles=QUANTILES,
        years=YEARS,
        global_years=world[0].years.astype(int),
        global_rises=np.array([1000 * scenario.rises for scenario in world]).round().astype(int),
        names=names.fillna("").to_numpy(str),
        latitudes=latitudes[kept],
        longitudes=longitudes[kept],
        low_bytes=(folded % 256).astype(np.uint8),
        high_bytes=(folded // 256).astype(np.uint8),
    )
    print(f"{kept.sum():,} sites, {names.count():,} gauges, {SHIPPED.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
