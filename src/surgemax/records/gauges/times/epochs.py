"""Times that are counted from a starting point, such as `days since 1950-01-01`."""

import re
from dataclasses import dataclass, replace
from datetime import date

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.options import parse_timezone, setting

_DAY = 86_400
_SECONDS = {
    "nanoseconds?|ns": 1e-9,
    "microseconds?|us": 1e-6,
    "milliseconds?|msecs?|ms": 1e-3,
    "seconds?|secs?|s": 1.0,
    "minutes?|mins?": 60.0,
    "hours?|hrs?|h": 3600.0,
    "days?|d": _DAY,
}
_SINCE = re.compile(
    r"([a-z]+)[ _]+(?:since|after|from)[ _]+(\d{1,4}|-4713)(?:[-/_](\d\d?)[-/_](\d\d?))?"
    r"(?:[T _]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? *(.*)",
    re.IGNORECASE,
)
_UNIX = date(1970, 1, 1).toordinal()
JULIAN_DAY_ZERO = "-4713-01-01"  # 4713 BC in the Julian calendar, from which SeaDataNet counts
_GREGORIAN_REFORM = (1582, 10, 15)
_START = (
    r"(?:\d{4}|-4713)(?:[-/_]\d\d?[-/_]\d\d?(?:[T _]\d\d?(?::\d\d){1,2})?)?"
    r"(?: ?(?:UTC|GMT|Z)\b)?(?: ?[-+]\d\d:?\d\d)?"
)
DECIMAL_YEAR = "decimal_year"


@dataclass(frozen=True)
class Epoch:
    """Count 0 is the clock reading `start` seconds after 1970; each count adds `step` seconds."""

    start: float
    step: float
    zone: str | None = None


NAMED_EPOCHS = {
    "excel": Epoch(-25_569 * _DAY, _DAY),
    "matlab": Epoch(-719_529 * _DAY, _DAY),
    "ordinal": Epoch(-_UNIX * _DAY, _DAY),
    "julian": Epoch(-2_440_587.5 * _DAY, _DAY),
    "mjd": Epoch(-40_587 * _DAY, _DAY),
    "unix": Epoch(0, 1, "UTC"),
    "unix_ms": Epoch(0, 1e-3, "UTC"),
}


def parse_time_format(text: str) -> str:
    """Check a name for counted times, a starting point, or a pattern of % codes."""
    codes = set(re.findall(r"%(.?)", text))
    listed = re.findall(r"%([^%])", text)
    is_pattern = codes & set("Yy") and codes <= set("aAbBdfHIjmMpSyYzZ%")
    if (
        (is_pattern and len(set(listed)) == len(listed))
        or text == DECIMAL_YEAR
        or epoch_named(text)
    ):
        return text
    raise SurgemaxError(
        f"Unknown time format {text!r}. Set {setting('time_format')} to {', '.join(NAMED_EPOCHS)} "
        f"or {DECIMAL_YEAR}; to a start such as 'hours since 1998-01-01 00:00'; or to a pattern "
        "with a year, such as '%Y %j %H:%M'.",
        code="bad_setting",
    )


def epoch_named(text: str) -> Epoch | None:
    """Return the epoch that a time format stands for, if it is one that counts."""
    epoch = NAMED_EPOCHS.get(text.strip().lower()) or epoch_in(text)
    is_unix = epoch and epoch.start == 0 and epoch.step <= 1 and not epoch.zone
    return replace(epoch, zone="UTC") if epoch and is_unix else epoch


def epoch_within(text: str) -> str | None:
    """Find a phrase such as `days since 1950-01-01` in a column's name or a header line."""
    match = re.search(rf"(?i)[a-z]+[ _]+since[ _]+{_START}(?![-/.]?\d)", text)
    return match[0] if match and epoch_in(match[0]) else None


def epoch_in(text: str, proleptic: bool = False) -> Epoch | None:
    """Read `hours since 1900-01-01 00:00 +01:00`. Dates before 1582 are Julian, as in CF."""
    match = _SINCE.fullmatch(text.strip())
    steps = [s for unit, s in _SECONDS.items() if match and re.fullmatch(unit, match[1].lower())]
    if not match or not steps:
        return None
    day = int(match[2]), int(match[3] or 1), int(match[4] or 1)
    zone = "UTC" if re.fullmatch(r"[-+]?0[0:]*(?: ?UTC)?|Z", match[8]) else match[8] or None
    try:
        ordinal = _ordinal(day, proleptic)
        if parse_timezone(zone or "UTC").utcoffset(None) is None:
            return None
    except (ValueError, SurgemaxError):
        return None
    clock = 3600 * int(match[5] or 0) + 60 * int(match[6] or 0) + float(match[7] or 0)
    return Epoch(_DAY * (ordinal - _UNIX) + clock, steps[0], zone)


def _ordinal(day: tuple[int, int, int], proleptic: bool) -> int:
    if proleptic or day >= _GREGORIAN_REFORM:
        return date(*day).toordinal()
    if day == (-4713, 1, 1):
        return _UNIX - 2_440_588
    century = (day[0] - (day[1] <= 2)) // 100
    return date(*day).toordinal() + century - century // 4 - 2
