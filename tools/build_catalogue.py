"""Build the list of gauges that ships with surgemax.

Usage: python tools/build_catalogue.py GESLA.csv UHSLC.geojson NOAA.json

The first has `id, name, country, lat, lon, licence`. The others are the services' own lists.
"""

import json
import sys
from pathlib import Path

import pandas as pd

from surgemax.records.catalogue.search import COLUMNS, SHIPPED


def main(gesla: Path, uhslc: Path, noaa: Path) -> None:
    rows: list[tuple[object, ...]] = [
        (
            "gesla",
            g.id,
            g.name,
            g.lat,
            g.lon,
            g.country,
            None,
            None,
            "non-commercial use only" * ("-nc" in g.licence),
        )
        for g in pd.read_csv(gesla, keep_default_na=False).itertuples()
    ]
    for feature in json.loads(uhslc.read_bytes())["features"]:
        (east, north), facts = feature["geometry"]["coordinates"], feature["properties"]
        years = [
            int(day[:4]) if day else None for day in map(facts["fd_span"].get, ("oldest", "latest"))
        ]
        place = north, (east + 180) % 360 - 180, facts["country"]
        rows.append(("uhslc", f"{facts['uhslc_id']:03}", facts["name"], *place, *years, ""))
    for s in json.loads(noaa.read_bytes())["stations"]:
        country = (
            ", ".join(filter(None, [s["state"], "United States"]))
            if len(s["state"]) == 2
            else s["state"]
        )
        rows.append(
            (
                "noaa",
                s["id"],
                s["name"],
                s["lat"],
                s["lng"],
                country,
                None,
                None,
                "on a lake" * s["greatlakes"],
            )
        )
    table = pd.DataFrame(rows, columns=COLUMNS).astype(
        {"first_year": "Int64", "last_year": "Int64"}
    )
    table.round(4).to_csv(SHIPPED, index=False, compression={"method": "gzip", "mtime": 0})
    print(table["service"].value_counts().to_string())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
