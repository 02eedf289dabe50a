"""Gauges from the shipped catalogue that are worth naming as neighbours."""

import json
import re
from collections.abc import Collection

import pandas as pd

from surgemax.common.places import distance_km
from surgemax.records.catalogue.search import find
from surgemax.records.gauges.text.decoding import fold

FARTHEST_KM = 500
# The lists give one gauge different positions; these are for any name, and for a copy or namesake:
SAME_PLACE_KM, SAME_PORT_KM = 2, 15
LONG_YEARS = 30
LONGEST_ID = 40
COLUMNS = ["id", "name", "service", "record", "distance_km", "first_year", "last_year", "note"]


def suggest_neighbours(
    station: str,
    latitude: float | None,
    longitude: float | None,
    name: str = "",
    taken: Collection[str] = (),
    limit: int = 3,
) -> pd.DataFrame:
    """Long records near a station, nearest first, each with the `config` lines to paste.

    Those whose years the catalogue does not give fill any places left. `taken` are the ids in use.
    """
    rows: list[dict] = []
    if latitude is not None and longitude is not None:
        listed = [{"name": name, "latitude": latitude, "longitude": longitude}]
        ids = {id.lower() for id in (station, *taken)}
        for gauge in _candidates(latitude, longitude).to_dict("records"):
            if len(rows) == limit:
                break
            if not any(_same_gauge(gauge, other) for other in listed):
                listed.append(gauge)
                ids.add(id := _free_id(gauge["name"], ids))
                rows.append(gauge | {"id": id, "config": _config(station, id, gauge)})
    table = pd.DataFrame(rows, columns=[*COLUMNS, "config"])
    return table.astype({"first_year": "Int64", "last_year": "Int64"})


def _candidates(latitude: float, longitude: float) -> pd.DataFrame:
    gauges = find(near=(latitude, longitude), limit=None)
    gauges = gauges[(gauges["distance_km"] <= FARTHEST_KM) & ~gauges["note"].str.contains("lake")]
    years = (gauges["last_year"] - gauges["first_year"] + 1).astype(float)
    # GESLA also lists river gauges, and copies of the other services' records.
    unknown = gauges[years.isna()].sort_values("service", key=lambda s: s == "gesla", kind="stable")
    return pd.concat([gauges[years >= LONG_YEARS], unknown])


def _same_gauge(gauge: dict, other: dict) -> bool:
    km = distance_km(gauge["latitude"], gauge["longitude"], other["latitude"], other["longitude"])
    one, two = sorted((fold(each["name"]).lower() for each in (gauge, other)), key=len)
    alike = gauge["service"] == "gesla" or (bool(one) and two.startswith(one))
    return bool(km <= (SAME_PORT_KM if alike else SAME_PLACE_KM))


def _free_id(name: str, taken: set[str]) -> str:
    id = re.sub(r"[^a-z0-9]+", "_", fold(name).lower())[:LONGEST_ID].strip("_") or "gauge"
    while id in taken:
        id += "_2"
    return id


def _config(station: str, id: str, gauge: dict) -> str:
    # A JSON string is a YAML one, and keeps an id such as 0123 or `no` as text.
    station, id, record = map(json.dumps, (station, id, gauge["record"]))
    return (
        "stations:\n"
        f"  - id: {station}  # add the next line to its entry\n"
        f"    neighbours: [{id}]\n"
        f"  - {{id: {id}, service: {gauge['service']}, record: {record}}}\n"
    )
