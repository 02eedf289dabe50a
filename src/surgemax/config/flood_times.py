"""When each flood in a table came, from one column or several, in whichever zone is stated."""

import re
from datetime import UTC, datetime, timedelta

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import parse_timezone
from surgemax.records.gauges.tables.header import read_header, stated_zone, zone_in
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.vocabulary import MONTHS
from surgemax.records.side_files.cells import is_blank
from surgemax.records.side_files.table import SmallTable

ZONE_COLUMN = r"(?:time ?)?zone|tz|utc offset"
SERIAL_EPOCH = datetime(1899, 12, 30)  # day 0 of spreadsheets
_OF = r"(?:(?:of|the|flood|event|storm|peak|max|high|water|hw|observation|obs|iso) )*"
_PARTS = {
    "date": r"(?:date|date ?time|date and time|time ?stamp|when|fecha)",
    "time": r"(?:time|hour|heure|zeit|uhrzeit|tijd|hora)",
    "year": r"(?:year|yr|annee|jahr|jaar|ano)",
    "month": "month",
    "day": "day",
}
_ISO = re.compile(r"\d{4}-\d\d?-\d\d?(?:[T ]\d\d?:[\d:.+-]+(?:Z| ?UTC| ?GMT)?)?")
_OWN_ZONE = re.compile(r":\d\d.*(?:Z|[A-Z]{3,4}\)?|[+-]\d\d?(?::?\d\d)?)$")


def time_part(heading: str) -> str | None:
    """Which of date, time, year, month and day a column holds."""
    name = fold(re.sub(r"[(\[].*", "", heading))
    words = [word for word in name.split() if not zone_in(word)]
    for part, pattern in _PARTS.items():
        if re.fullmatch(f"{_OF}{pattern} {_OF}", " ".join(words) + " "):
            return part
    return None


def time_columns(table: SmallTable) -> dict[str, int]:
    """The column of each part that the table has."""
    parts = list(map(time_part, table.names))
    found = {p: table.only([at for at, own in enumerate(parts) if own == p]) for p in _PARTS}
    return {part: at for part, at in found.items() if at is not None}


def flood_times(table: SmallTable, columns: dict[str, int]) -> dict[int, str]:
    """By line: a time in UTC, a date or a year. What cannot be read is left as it stands."""
    texts = {
        line: _joined({part: row[at] for part, at in columns.items() if not is_blank(row[at])})
        for line, row in table.rows.items()
    }
    odd = [line for line, text in texts.items() if not (_ISO.fullmatch(text) or len(text) <= 4)]
    times = texts | dict(zip(odd, _respelled(table.label, [texts[n] for n in odd]), strict=True))
    named = filter(None, (zone_in(table.names[at]) for at in columns.values()))
    usual = next(named, None) or read_header(table.prose).zone
    for line, own in table.cells(table.find(ZONE_COLUMN)).items():
        zone = usual if is_blank(own) else stated_zone(own)
        # A date alone may be local, and is searched as such.
        if zone and ":" in times[line] and not _OWN_ZONE.search(texts[line]):
            times[line] = _in_utc(times[line], zone, table.where(line))
    return times


def _joined(parts: dict[str, str]) -> str:
    year, month, day, clock = (
        re.sub(r"^(\d+)\.0+$", r"\1", parts.get(part, ""))
        for part in ("year", "month", "day", "time")
    )
    date = parts.get("date", "")
    if not date and year and month and day:
        date = f"{year}-{MONTHS.get(month.lower(), month)}-{day}"
    elif year and re.fullmatch(r"\d\d? [^\W\d]+|[^\W\d]+ \d\d?", date):
        date = f"{date} {year}"
    elif not date and (not year or re.search(r"\d{4}", clock)):
        date, clock = clock, ""
    if re.fullmatch(r"\d{5}[.,]\d+", date):  # with no fraction, it may be a mistyped year
        minutes = round(24 * 60 * float(date.replace(",", ".")))
        date = str(SERIAL_EPOCH + timedelta(minutes=minutes)).removesuffix(" 00:00:00")
    if date and clock:
        # Spreadsheets give a bare date a midnight.
        date = re.sub(r"[T ]00?:00(:00)?$", "", date)
        date += f" {clock}:00" if re.fullmatch(r"\d\d?", clock) else f" {clock}"
    # With the year first, slashes and points leave no doubt about the order.
    return re.sub(r"^(\d{4})[/.](\d+)[/.]", r"\1-\2-", date or year)


def _respelled(label: str, texts: list[str]) -> list[str]:
    """Read the spellings of gauge files, but assume neither an order nor a century."""
    if not texts:
        return []
    from surgemax.records.gauges.times.dates import DateOrderError  # loads numpy and pyarrow
    from surgemax.records.gauges.times.stamps import respelled

    notes = Notes()
    try:
        times = respelled(texts, label, notes)
    except DateOrderError as error:
        doubt = str(error).rpartition(" Set ")[0]
        raise _unclear(f"{doubt} Write the year first, as in 1938-09-21.") from None
    if any("two-digit years" in note for note in notes.sentences()):
        raise _unclear(f"{label} has two-digit years. Write all four, as in 1938-09-21.")
    return times


def _in_utc(time: str, zone: str, place: str) -> str:
    try:
        offset = parse_timezone(zone)
    except SurgemaxError:
        raise _unclear(
            f"{place}: the zone {zone!r} does not fix the offset from UTC. Write UTC, an offset "
            "such as -05:00, an abbreviation such as EST, or a name such as America/Halifax."
        ) from None
    try:
        clock = datetime.fromisoformat(padded(time))
        return clock.replace(tzinfo=offset).astimezone(UTC).isoformat()
    except (ValueError, OverflowError):
        return time  # the model names the fault


def padded(time: str) -> str:
    """YAML and spreadsheets allow 1938-9-21 9:00."""
    return re.sub(r"(?<=[- T])(\d)(?=[-: T]|$)", r"0\1", time)


def _unclear(text: str) -> SurgemaxError:
    return SurgemaxError(text, code="time_unclear")
