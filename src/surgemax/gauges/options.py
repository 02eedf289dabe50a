"""Settings that say what a gauge file leaves unsaid. Light enough for the config validator."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from surgemax.errors import SurgemaxError

DATE_ORDERS = ("dmy", "mdy", "ymd")
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
UNIT_NAMES = {"m": "metres", "cm": "centimetres", "mm": "millimetres", "ft": "feet"}
UNIT_SPELLINGS = {
    **{
        prefix + ending: unit
        for prefix, unit in [("", "m"), ("centi", "cm"), ("milli", "mm")]
        for ending in ("metre", "metres", "meter", "meters", "mètre", "mètres", "metros")
    },
    **{unit: unit for unit in METRES_PER_UNIT},
    **dict.fromkeys(("foot", "feet", "pied", "pieds"), "ft"),
}

# Fixed offsets in hours: an abbreviation never follows daylight saving. Where several regions
# share one (AST, CST, BST), it has its North American or British meaning, and a note says so.
ZONE_OFFSETS = {
    **dict.fromkeys(("UTC", "GMT", "UT", "Z", "TU", "TUC", "WET"), 0.0),
    **{"NST": -3.5, "AST": -4, "EST": -5, "CST": -6, "MST": -7, "PST": -8, "AKST": -9, "HST": -10},
    **{"NDT": -2.5, "ADT": -3, "EDT": -4, "CDT": -5, "MDT": -6, "PDT": -7, "AKDT": -8},
    **{"HNT": -3.5, "HNA": -4, "HNE": -5, "HNC": -6, "HNR": -7, "HNP": -8},
    **{"BST": 1, "WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3},
    **{"SAST": 2, "HKT": 8, "AWST": 8, "JST": 9, "KST": 9, "ACST": 9.5, "AEST": 10, "NZST": 12},
    **{"ACDT": 10.5, "AEDT": 11, "NZDT": 13},
}
_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([+-])\s*(\d{1,2})(?::?([0-5]\d))?")
_LARGEST_OFFSET = timedelta(hours=14)


@dataclass(frozen=True)
class ReadOptions:
    """How to read a station's files. `None` means: go by what the files say."""

    timezone: str | None = None
    units: str | None = None
    date_order: str | None = None
    time_column: str | None = None
    level_column: str | None = None
    missing_values: Sequence[float] | None = None


def setting(key: str) -> str:
    """Name an option for a message, as both the config key and the command-line flag."""
    flag = "missing-value" if key == "missing_values" else key.replace("_", "-")
    return f"`{key}` (--{flag})"


def check_options(options: ReadOptions) -> None:
    """Refuse a mistyped setting even if the data happen not to need it."""
    for text, parse in [
        (options.timezone, parse_timezone),
        (options.units, parse_units),
        (options.date_order, parse_date_order),
    ]:
        if text is not None:
            parse(text)


def parse_timezone(text: str) -> tzinfo:
    """Turn an IANA name, an abbreviation or an offset such as -03:30 into a time zone."""
    name = text.strip().replace("−", "-").upper()
    if name in ZONE_OFFSETS:
        return timezone(timedelta(hours=ZONE_OFFSETS[name]))
    if match := _OFFSET.fullmatch(name):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        if offset <= _LARGEST_OFFSET:
            return timezone(-offset if match[1] == "-" else offset)
    if name in _iana_names():
        return ZoneInfo(_iana_names()[name])
    raise SurgemaxError(
        f"Unknown time zone {text!r}. Set {setting('timezone')} to UTC, an offset such as -03:30, "
        "an abbreviation such as AST, or a name such as America/Halifax."
    )


def parse_units(text: str) -> str:
    """Turn any usual spelling of a length unit into m, cm, mm or ft."""
    unit = UNIT_SPELLINGS.get(text.strip().lower())
    if unit is None:
        raise SurgemaxError(f"Unknown unit {text!r}. Set {setting('units')} to m, cm, mm or ft.")
    return unit


def parse_date_order(text: str) -> str:
    """Check an order of day, month and year."""
    order = text.strip().lower()
    if order not in DATE_ORDERS:
        raise SurgemaxError(
            f"Unknown date order {text!r}. Set {setting('date_order')} to dmy, mdy or ymd."
        )
    return order


@cache
def _iana_names() -> dict[str, str]:
    # "localtime" is the machine's own zone, on which no result may depend.
    return {name.upper(): name for name in available_timezones() - {"localtime", "Factory"}}
