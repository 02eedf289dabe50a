"""Build the cyclone tracks that ship with surgemax.

Usage: python tools/build_tracks.py ibtracs.ALL.list.v04r01.csv

It also takes a HURDAT2 file, or a table of `sid, name, time, lat, lon, wind_kt, time_is`.
"""

import sys
from pathlib import Path

import pandas as pd

from surgemax.hazard.cyclones.tracks import SHIPPED, read_tracks, tidy

PLAIN = {"sid": "storm", "lat": "latitude", "lon": "longitude", "wind_kt": "wind"}


def read(path: Path) -> pd.DataFrame:
    if "time_is" not in pd.read_csv(path, nrows=0):
        tracks = read_tracks(path)
        # IBTrACS interpolates every other point, at 03:00, 09:00 and so on.
        return tracks[(tracks["time"].dt.hour % 6 != 3) | (tracks["time"].dt.minute != 0)]
    table = pd.read_csv(path, keep_default_na=False, na_values=[""]).rename(columns=PLAIN)
    return tidy(table.assign(rough=table["time_is"] == "estimated"), path)


def main(source: Path, target: Path = SHIPPED) -> None:
    tracks = read(source)
    tenths = {name: (10 * tracks[name]).round() for name in ("latitude", "longitude")}
    whole = dict.fromkeys(tenths, "int16") | {"wind": "Int16"}
    table = tracks.assign(**tenths, wind=tracks["wind"].round()).astype(whole)
    table.to_parquet(
        target,
        index=False,
        compression="zstd",
        compression_level=19,
        use_dictionary=["storm", "name", "wind"],
        column_encoding=dict.fromkeys(["time", *tenths], "DELTA_BINARY_PACKED"),
    )
    print(f"{table['storm'].nunique():,} storms, {target.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
