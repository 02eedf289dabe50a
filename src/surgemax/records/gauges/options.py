"""Settings for what a gauge file does not state. It imports nothing slow."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import timedelta, timezone, tzinfo
from functools import cache
from typing import ClassVar
from zoneinfo import ZoneInfo, available_timezones

from surgemax.common.errors import SurgemaxError
from surgemax.common.lengths import METRES_IN, UNIT_NAMES

DATE_ORDERS = ("dmy", "mdy", "ymd")
OVERRULABLE = ("timezone", "units", "station")
METRES_PER_UNIT = {unit: size for unit, size in METRES_IN.items() if unit != "in"}  # of gauges
UNIT_SPELLINGS = {
    **{
        prefix + ending: unit
        for prefix, unit in [("", "m"), ("centi", "cm"), ("milli", "mm")]
        for ending in ("metre", "metres", "meter", "meters", "mètre", "mètres", "metros", "metri")
    },
    **{spelling: unit for unit in METRES_PER_UNIT for spelling in (unit, UNIT_NAMES[unit])},
    **dict.fromkeys(("foot", "pied", "pieds"), "ft"),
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
_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([+-])\s*(\d{1,2})(?::?([0-5]\d)(?::00)?)?")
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
    time_format: str | None = None
    rows: Sequence[str] | None = None
    flag_column: str | None = None
    bad_flags: Sequence[str] | None = None
    valid_range: Sequence[float] | None = None
    overrule: Sequence[str] | None = None
    for_surge: ClassVar[bool] = False

    def __post_init__(self) -> None:
        for key in ("rows", "bad_flags", "overrule"):
            if isinstance(getattr(self, key), str):  # not a sequence of letters
                object.__setattr__(self, key, (getattr(self, key),))


class SurgeOptions(ReadOptions):
    """The same for a station that holds surge, whose level is the column named as a residual."""

    for_surge = True


def holding(options: ReadOptions, holds: str | None) -> ReadOptions:
    """The options for a station that `holds` water or surge."""
    return SurgeOptions(**asdict(options)) if holds == "surge" else options


def setting(key: str) -> str:
    """Name an option for a message, as both the config key and the command-line flag."""
    return f"`{key}` ({_flag(key)})"


def example(key: str, *values: str) -> str:
    """Spell a flag and its values as they would be typed."""
    return shlex.join([_flag(key), *values])


def _flag(key: str) -> str:
    singular = key.removesuffix("s") if key in ("missing_values", "bad_flags") else key
    return "--" + singular.replace("_", "-")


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
        "an abbreviation such as AST, or a name such as America/Halifax.",
        code="bad_setting",
    )


def parse_units(text: str) -> str:
    """Turn any usual spelling of a length unit into m, cm, mm or ft."""
    unit = UNIT_SPELLINGS.get(text.strip().lower())
    if unit is None:
        raise SurgemaxError(
            f"Unknown unit {text!r}. Set {setting('units')} to m, cm, mm or ft.", code="bad_setting"
        )
    return unit


def parse_date_order(text: str) -> str:
    """Check an order of day, month and year."""
    order = text.strip().lower()
    if order not in DATE_ORDERS:
        raise SurgemaxError(
            f"Unknown date order {text!r}. Set {setting('date_order')} to dmy, mdy or ymd.",
            code="bad_setting",
        )
    return order


@cache
def _iana_names() -> dict[str, str]:
    # "localtime" is the machine's own zone, on which no result may depend.
    return {name.upper(): name for name in available_timezones() - {"localtime", "Factory"}}
