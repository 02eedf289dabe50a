"""Find gauges by name, by id or by position."""

from difflib import SequenceMatcher, get_close_matches
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.places import distance_km
from surgemax.records.gauges.text.decoding import fold

SHIPPED = Path(__file__).parent / "data/gauges.csv.gz"
COLUMNS = [
    *("service", "record", "name", "latitude", "longitude"),
    *("country", "first_year", "last_year", "note"),
]
LEAST_LIKENESS = 0.75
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
        A name, with or without its country, or an id. Case, accents and a slip are forgiven.
    near
        Latitude and longitude, east positive. The nearest come first, with their `distance_km`.
    limit
        The most rows to return, or None for all.

    `service` and `record` are what `analyse` and the config take.
    """
    words = _words(str(text or ""))
    if not words and near is None:
        raise SurgemaxError("Give a name to look for, or a latitude and a longitude to look near.")
    if limit is not None and limit < 1:
        raise SurgemaxError(f"The limit must be 1 or more, not {limit}.")
    gauges = _catalogue().assign(distance_km=np.nan)
    if words:
        scores = np.array([_likeness(words, *gauge) for gauge in _labels()])
        # A slip is forgiven only where nothing is spelled as asked.
        least = 1 if scores.max() >= 1 else LEAST_LIKENESS
        gauges = gauges.iloc[np.argsort(-scores, kind="stable")[: (scores >= least).sum()]]
    if near is not None:
        away = distance_km(*_position(near), gauges["latitude"], gauges["longitude"])
        gauges = gauges.assign(distance_km=away.round(1)).sort_values("distance_km", kind="stable")
    return gauges[:limit].reset_index(drop=True)


def similar_records(service: str, record: str) -> list[str]:
    """For an id that the service's list lacks, a few that it has, with their names."""
    gauges = _catalogue()
    names = gauges[gauges["service"] == service].set_index("record")["name"]
    if record in names.index:
        return []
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
    # Among equals, the services that keep their own records up to date come first.
    return table.sort_values("service", key=lambda names: names == "gesla", kind="stable")


@cache
def _labels() -> list[tuple[list[str], list[str], list[str]]]:
    columns = (_catalogue()[name] for name in ("name", "country", "record"))
    return list(zip(*(map(_words, column) for column in columns), strict=True))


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
    whole = _alike("".join(asked), "".join(name))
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
            f"{near} is no position. Give degrees north and then east, such as 44.6 and -63.6."
        )
    return latitude, longitude
