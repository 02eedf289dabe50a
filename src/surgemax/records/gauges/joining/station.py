"""Which station a file is from, and whether several files are from the same one."""

import math
import re
from dataclasses import dataclass, replace
from statistics import mode

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import example, setting
from surgemax.records.gauges.tables.formats import GESLA, MEDS
from surgemax.records.gauges.tables.header import Header, degrees
from surgemax.records.gauges.tables.table import Table, distinct, sample
from surgemax.records.gauges.text.decoding import fold

_FARTHEST_APART = 0.1  # degrees, about 11 km; providers round positions differently
_CANADA_WEST = (45, 142)  # degrees
_NAME_COLUMNS = ("station name", "site name", "station", "site", "meetpunt identificatie")
_CODE_COLUMNS = ("record id", "uhslc id", "station id", "station number", "station code", "site no")


@dataclass(frozen=True)
class Station:
    """What one file says about its station. Longitude is east positive, from -180 to 180."""

    label: str
    format: str
    name: str | None
    code: str | None
    latitude: float | None
    longitude: float | None
    datum: str | None


def identify(table: Table, header: Header) -> Station:
    """Take the station from the header, or from columns that repeat it on every row."""
    latitude, longitude = header.latitude, header.longitude
    if latitude is None or longitude is None:
        latitude = degrees(_usual_cell(table, "latitude"), 90)
        longitude = degrees(_usual_cell(table, "longitude"), 360)
    if longitude is not None:
        if table.format == MEDS and _CANADA_WEST[0] < longitude < _CANADA_WEST[1]:
            longitude = -longitude  # MEDS counts west as positive
        longitude = round((longitude + 180) % 360 - 180, 8)
    name = _sole_value(table, _NAME_COLUMNS) or header.name
    name = name and "".join(filter(str.isprintable, name))
    if name and table.format == GESLA:
        name = name.replace("_", " ")  # "Saint_John"
    code = _sole_value(table, _CODE_COLUMNS) or header.station
    return Station(table.label, table.format, name, code, latitude, longitude, header.datum)


def common_station(stations: list[Station], notes: Notes, insist: bool = False) -> Station:
    """Merge what the files say, refusing files of different stations unless told to `insist`."""
    keyed = {(s.format, s.name, s.code, s.latitude, s.longitude): s for s in reversed(stations)}
    different = list(reversed(keyed.values()))
    for index, one in enumerate(different):
        for other in different[:index]:
            if not insist and _are_different(one, other):
                raise SurgemaxError(
                    f"{other.label} is from {_describe(other)}, but {one.label} is from "
                    f"{_describe(one)}. Give the files of one station at a time.",
                    code="different_stations",
                )
    # NAVD 1988 and NAVD88 are one datum.
    named = sorted((station.datum for station in stations if station.datum), reverse=True)
    datums = sorted({re.sub(r" |19(?=\d\d$)", "", fold(name)): name for name in named}.values())
    if len(datums) > 1:
        text = f"The files name different datums ({', '.join(datums)}); no level was shifted"
        notes.add(
            Message(
                f"{text}. Put them on one datum", Weight.REVIEW, Concerns.WATER, code="mixed_datums"
            )
        )
    first = next((s for s in stations if None not in (s.latitude, s.longitude)), stations[0])
    name = next((station.name for station in stations if station.name), None)
    return replace(first, name=name, datum=datums[0] if len(datums) == 1 else None)


def known_to_match(one: Station, other: Station) -> bool:
    """Whether both files say where they are from, and agree."""
    coded = one.code and other.code and one.format == other.format
    placed = _degrees_apart(one, other) is not None
    return bool(coded or placed or (one.name and other.name)) and not _are_different(one, other)


def _usual_cell(table: Table, first_word: str) -> str:
    for name, column in zip(table.names, table.columns, strict=True):
        if fold(name).split()[:1] in ([first_word], [first_word[:3]]) and len(column):
            return mode(sample(column) or [""])
    return ""


def _sole_value(table: Table, names: tuple[str, ...]) -> str | None:
    found = None
    for name, column in zip(table.names, table.columns, strict=True):
        if fold(name) in names:
            spellings = {fold(text): text for text in reversed(distinct(column)[0]) if fold(text)}
            values = sorted(spellings.values())
            if len(values) > 1:
                choice = example("rows", f"{name}={values[0]}")
                raise SurgemaxError(
                    f"{table.label} holds several records: column {name!r} has {values[0]!r} and "
                    f"{values[1]!r}. Set {setting('rows')} to one, such as {choice}.",
                    code="several_series",
                )
            found = found or next(iter(values), None)
    return found


def _are_different(one: Station, other: Station) -> bool:
    # Each provider has its own codes.
    if one.code and other.code and one.format == other.format:
        return fold(one.code).lstrip("0") != fold(other.code).lstrip("0")
    if (distance := _degrees_apart(one, other)) is not None:
        return distance > _FARTHEST_APART
    names = sorted((fold(one.name or ""), fold(other.name or "")), key=len)
    return names[0] not in names[1]


def _degrees_apart(one: Station, other: Station) -> float | None:
    if one.latitude is None or one.longitude is None:
        return None
    if other.latitude is None or other.longitude is None:
        return None
    east = (one.longitude - other.longitude + 180) % 360 - 180
    return math.hypot(one.latitude - other.latitude, east * math.cos(math.radians(one.latitude)))


def _describe(station: Station) -> str:
    position = f"at {station.latitude}, {station.longitude}" if station.latitude is not None else ""
    return " ".join(filter(None, ["station", station.code, station.name, position]))
