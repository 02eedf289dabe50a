"""Find gauges by name, by id or by position."""

from difflib import SequenceMatcher, get_close_matches
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.places import distance_km
from surgemax.records.catalogue.faults import reported_fault
from surgemax.records.catalogue.regions import US_STATES, other_names
from surgemax.records.gauges.text.decoding import fold

SHIPPED = Path(__file__).parent / "data/gauges.csv.gz"
COLUMNS = [
    *("service", "record", "name", "latitude", "longitude"),
    *("country", "first_year", "last_year", "note"),
]
LEAST_LIKENESS = 0.75
SAME_STATE_KM = 300
# Letters that are not a plain one with an accent, and short forms that lists and people mix.
LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "ı": "i"})
SHORT = {"saint": "st", "sainte": "ste", "fort": "ft", "mount": "mt", "point": "pt"}


def find(
    text: str | None = None, *, near: tuple[float, float] | None = None, limit: int | None = 10
) -> pd.DataFrame:
    """Gauges at the download services, best first. It needs no network.

    Parameters
    ----------
    text
        A name, with or without its country or state, or an id. Case, accents and a slip are
        forgiven.
    near
        Latitude and longitude, east positive. The nearest come first, with their `distance_km`.
    limit
        The most rows to return, or None for all.

    `service` and `record` are what `analyse` and the config take. Records that are reported
    to be wrong or withdrawn are left out, unless asked for by their id: `note` then says why.
    """
    words = _words(str(text or ""))
    if not words and near is None:
        raise SurgemaxError(
            "Give a name to look for, or a latitude and a longitude to look near.",
            code="bad_setting",
        )
    if limit is not None and limit < 1:
        raise SurgemaxError(f"The limit must be 1 or more, not {limit}.", code="bad_setting")
    gauges = _catalogue().assign(distance_km=np.nan)
    offered = gauges.pop("usable") | (gauges["record"] == str(text).strip().lower())
    if not words:
        gauges = gauges[offered]
    else:
        scores = np.array([_likeness(words, *gauge) for gauge in _labels()]) * offered.to_numpy()
        # A slip is forgiven only where nothing is spelled as asked.
        least = 1 if scores.max() >= 1 else LEAST_LIKENESS
        gauges = gauges.iloc[np.argsort(-scores, kind="stable")[: (scores >= least).sum()]]
    if near is not None:
        away = distance_km(*_position(near), gauges["latitude"], gauges["longitude"])
        gauges = gauges.assign(distance_km=away.round(1)).sort_values("distance_km", kind="stable")
    return gauges[:limit].reset_index(drop=True)


def similar_records(service: str, record: str) -> list[str]:
    """For an id that the service's list lacks or does not offer, a few that it does, by name."""
    gauges = _catalogue().query("service == @service").set_index("record")
    names = gauges["name"][gauges["usable"]]
    if record in names.index:
        return []
    if record in gauges.index:
        place = gauges.at[record, "latitude"], gauges.at[record, "longitude"]
        close = find(near=place, limit=None).query("service == @service")["record"][:3].tolist()
    else:
        close = get_close_matches(record.lower(), names.index, 3, 0.7)
    if not close and (words := record.partition("-")[0]).strip("0123456789"):
        close = find(words, limit=None).query("service == @service")["record"][:3].tolist()
    return [f"{id} ({names[id]})" for id in close]


@cache
def _catalogue() -> pd.DataFrame:
    years = dict.fromkeys(("first_year", "last_year"), "Int64")
    blanks = {name: [""] for name in years}
    table = pd.read_csv(
        SHIPPED, dtype={"record": str} | years, keep_default_na=False, na_values=blanks
    )
    faults = list(map(reported_fault, table["service"], table["record"]))
    table["usable"] = [fault is None or fault.usable for fault in faults]
    table["note"] = [
        "; ".join(filter(None, [fault and fault.text, note]))
        for fault, note in zip(faults, table["note"], strict=True)
    ]
    # Among equals, the services that keep their own records up to date come first.
    return table.sort_values("service", key=lambda names: names == "gesla", kind="stable")


@cache
def _labels() -> list[tuple[list[str], list[str], list[str]]]:
    gauges = _catalogue()
    others = map(other_names, gauges["country"], gauges["latitude"], gauges["longitude"])
    places = map(" ".join, zip(gauges["country"], others, _states(gauges), strict=True))
    columns = gauges["name"], places, gauges["record"]
    return list(zip(*(map(cache(_words), column) for column in columns), strict=True))


def _states(gauges: pd.DataFrame) -> list[str]:
    """Only NOAA names the state, so another gauge in the country takes that of NOAA's nearest."""
    named = gauges[gauges["country"].str.endswith(", United States")]
    codes, north, east = named["country"].str[:2].tolist(), named["latitude"], named["longitude"]
    positions = north.to_numpy(), east.to_numpy()

    def state(country: str, latitude: float, longitude: float) -> str:
        if "United States" not in country:
            return ""
        away = distance_km(latitude, longitude, *positions)
        code = codes[away.argmin()]
        return f"{code} {US_STATES.get(code, '')}" if away.min() < SAME_STATE_KM else ""

    return list(map(state, gauges["country"], gauges["latitude"], gauges["longitude"]))


def _words(text: str) -> list[str]:
    plain = fold(text.casefold().translate(LETTERS).replace("'", "").replace("’", ""))
    return [SHORT.get(word, word) for word in plain.split()]


def _likeness(asked: list[str], name: list[str], country: list[str], record: list[str]) -> float:
    """From 1 up if every word is there, with more for a name that has no others."""
    if "".join(asked) in ("".join(name), "".join(record)):
        return 3
    known = {*name, *country, *record}
    matched = [max(_alike(word, other) for other in known) for word in asked]
    if min(matched) == 1:
        return 1 + len(set(asked) & set(name)) / max(len(name), 1)
    # A whole name, followed by a county or the like that the lists do not know, comes last.
    leads = LEAST_LIKENESS * (bool(name) and asked[: len(name)] == name)
    whole = max(_alike("".join(asked), "".join(name)), leads)
    return min(max(whole, 0.95 * np.mean(matched) * (min(matched) >= LEAST_LIKENESS)), 0.99)


@cache
def _alike(asked: str, known: str) -> float:
    if asked.isdigit():
        return float(asked.lstrip("0") == known.lstrip("0"))
    if len(asked) > 3 and known.startswith(asked) and asked != known:
        return 0.9
    matcher = SequenceMatcher(None, asked, known)
    return (
        matcher.ratio()
        if matcher.real_quick_ratio() >= LEAST_LIKENESS <= matcher.quick_ratio()
        else 0
    )


def _position(near: tuple[float, float]) -> tuple[float, float]:
    try:
        latitude, longitude = map(float, near)
    except (TypeError, ValueError):
        latitude = longitude = np.nan
    if not (abs(latitude) <= 90 and -180 <= longitude <= 360):
        raise SurgemaxError(
            f"{near} is no position. Give degrees north and then east, such as 44.6 and -63.6.",
            code="bad_setting",
        )
    return latitude, longitude
