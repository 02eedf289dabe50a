"""Times that are counted from a starting point, such as `days since 1950-01-01`."""

import re
from dataclasses import dataclass
from datetime import date

from surgemax.errors import SurgemaxError
from surgemax.gauges.options import parse_timezone

_SECONDS = {
    "nanoseconds?|ns": 1e-9,
    "microseconds?|us": 1e-6,
    "milliseconds?|msecs?|ms": 1e-3,
    "seconds?|secs?|s": 1.0,
    "minutes?|mins?": 60.0,
    "hours?|hrs?|h": 3600.0,
    "days?|d": 86_400.0,
}
_SINCE = re.compile(
    r"([a-z]+)[ _]+(?:since|after|from)[ _]+(\d{1,4})(?:[-/_](\d\d?)[-/_](\d\d?))?"
    r"(?:[T _]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? *(.*)",
    re.IGNORECASE,
)
_UNIX = date(1970, 1, 1).toordinal()
_GREGORIAN_REFORM = (1582, 10, 15)


@dataclass(frozen=True)
class Epoch:
    """Count 0 is the clock reading `start` seconds after 1970; each count adds `step` seconds."""

    start: float
    step: float
    zone: str | None = None


def epoch_in(text: str, proleptic: bool = False) -> Epoch | None:
    """Read `hours since 1900-01-01 00:00 +01:00`. Dates before 1582 are Julian, as in CF."""
    match = _SINCE.fullmatch(text.strip())
    steps = [s for unit, s in _SECONDS.items() if match and re.fullmatch(unit, match[1].lower())]
    if not match or not steps:
        return None
    day = int(match[2]), int(match[3] or 1), int(match[4] or 1)
    zone = "UTC" if re.fullmatch(r"[-+]?0[0:]*(?: ?UTC)?|Z", match[8]) else match[8] or None
    try:
        ordinal = date(*day).toordinal()
        parse_timezone(zone or "UTC")
    except (ValueError, SurgemaxError):
        return None
    if day < _GREGORIAN_REFORM and not proleptic:
        century = (day[0] - (day[1] <= 2)) // 100
        ordinal += century - century // 4 - 2
    clock = 3600 * int(match[5] or 0) + 60 * int(match[6] or 0) + float(match[7] or 0)
    return Epoch(86_400 * (ordinal - _UNIX) + clock, steps[0], zone)
