"""Read time stamps as the file spells them, before any time zone is applied."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import DATE_ORDERS, parse_timezone
from surgemax.records.gauges.tables.table import (
    Table,
    distinct,
    lengths,
    mostly,
    sample,
    slice_text,
)
from surgemax.records.gauges.times.counts import read_counts
from surgemax.records.gauges.times.dates import parse_dates

_DAY = 86_400
_CLOCK = re.compile(
    r"[Tt_ ]*(?P<hour>\d{1,2}):(?P<minute>\d\d?)(?::(?P<second>\d\d?(?:[.,]\d+)?))?"
    r"(?: *(?P<half>[AaPp])\.? ?[Mm]\.?)? *(?P<zone>.*)",
    re.ASCII,
)
_ISO = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d(?::\d\d)?Z?")
_DATE_END = r"^([^:]*[-/. ][^:]*[-/. ]\d{1,4}|\d{8}|\d{5})[T_ ]+"
_SUFFIX = r"( ?[AaPp][Mm])?( ?[A-Z]{1,4})?$"
# Rarer spellings are rewritten as "date hh:mm" if a sample of the column shows them.
_REWRITES = [
    (r"^(\d{8})(\d\d)(\d\d)?(\d\d)?$", r"\1 \2\3\4"),
    (r"(\d)h(\d\d)", r"\1:\2"),
    (_DATE_END + r"(\d\d?)(?:h|\.0)?" + _SUFFIX, r"\1 \2:00\3\4"),
    (_DATE_END + r"(\d\d?)\.?(\d\d)" + _SUFFIX, r"\1 \2:\3\4\5"),
    (_DATE_END + r"(\d\d)\.?(\d\d)\.?(\d\d)" + _SUFFIX, r"\1 \2:\3:\4\5\6"),
    (r"^(\d\d?:[\d:]+(?: ?[AaPp][Mm])?(?: ?[A-Z]{1,4})?),? (.{6,})$", r"\2 \1"),
    (r"^[A-Za-z]{3} ([A-Za-z]{3} +\d\d?) (\d\d:.*) (\d{4})$", r"\1 \3 \2"),
]
_DECIMAL_HOUR = re.compile(r"[0-9]{1,2}[.,]([0-9]+)")
_RUN_TOGETHER = re.compile(
    r"(?:1[7-9]|2[01])\d\d(?:0[1-9]|1[0-2])[0-3]\d(?:[0-2]\d(?:[0-5]\d){0,2})?"
)


@dataclass(frozen=True)
class Stamps:
    """Clock readings (NaT if unreadable) and the seconds east of UTC they state (else NaN).

    `dates_only` stamps have no time of day. A gauge's file with such stamps is refused.
    """

    texts: pa.Array
    clock: np.ndarray
    offset: np.ndarray
    dates_only: bool = False

    @staticmethod
    def in_zone(texts: pa.Array, clock: np.ndarray, zone: str | None) -> "Stamps":
        """Make stamps that all state the same fixed zone, or none."""
        offset = _stated_offset(zone) if zone else None
        return Stamps(texts, clock, np.full(len(clock), np.nan if offset is None else offset))

    def shown(self, row: int | np.integer) -> str:
        """Quote a stamp for a message."""
        return repr(self.texts[row].as_py() or str(self.clock[row]))

    def keep(self, rows: np.ndarray) -> "Stamps":
        """Return only the rows that the mask `rows` marks."""
        if rows.all():
            return self
        return Stamps(self.texts.filter(rows), self.clock[rows], self.offset[rows])


def stamp_texts(table: Table, time: list[int], qualifiers: list[int]) -> pa.Array:
    """Join a time that is spread over several columns into one text for each row."""
    cells = [table.columns[column] for column in time]
    if len(time) > 1:
        cells = list(map(_whole_numbers, cells, [table.samples[column] for column in time]))
    first = table.samples[time[0]]
    if len(cells) > 1 and (mostly(words.STAMP, first) or mostly(words.NUMERIC_STAMP, first)):
        day, clock = cells[0], cells[1:]
        if any(":" in text for text in first):  # spreadsheets give a bare date a midnight
            day = pc.replace_substring_regex(day, r"[T ]00?:00(:00)?$", "")
    else:
        day, clock = _join(cells[:3], "-"), cells[3:]
    if len(clock) == 1 and _is_hhmm(table.samples[time[-1]]):
        clock = [pc.utf8_lpad(clock[0], 4, "0")]
    elif len(clock) == 1 and _is_decimal_hour(table.samples[time[-1]]):
        clock = [_hours_as_clock(clock[0])]
    parts = [day, *([_join(clock, ":")] if clock else [])]
    return _join(parts + [table.columns[column] for column in qualifiers], " ")


def parse_stamps(
    texts: pa.Array, table: Table, name: str, order: str | None, usual: str | None, notes: Notes
) -> Stamps:
    """Parse the stamps of the column called `name`, with the given or the usual date order."""
    examples = sample(texts)
    if mostly(words.NUMERIC_STAMP, examples) and not are_run_together(examples):
        return Stamps.in_zone(texts, *read_counts(texts, table, name, None, notes))
    if stamps := _from_iso(texts, examples):
        return stamps
    dates, clocks = _cut_before_clock(_rewrite(texts, examples))
    date_texts, date_index = distinct(dates)
    clock_texts, clock_index = distinct(clocks)
    bare_order = _order_of_dates(examples, table.label) if clock_texts == [""] else None
    order = bare_order or order
    days = parse_dates(date_texts, order, usual, table.label, notes).astype("datetime64[s]")
    seconds, offsets = np.array([_parse_clock(text) for text in clock_texts]).T
    clock = days[date_index] + seconds.astype("timedelta64[s]")[clock_index]
    return Stamps(texts, clock, offsets[clock_index], dates_only=bool(bare_order))


def respelled(texts: list[str], label: str, notes: Notes) -> list[str]:
    """Spell a short list of times as ISO 8601, each with or without its hour. Keep other texts."""
    stamps = [text for text in texts if words.STAMP.fullmatch(text) or are_run_together([text])]
    cut = (_cut_before_clock(_rewrite(pa.array([text]), [text])) for text in stamps)
    halves = [(day[0].as_py(), clock[0].as_py()) for day, clock in cut]
    if not halves:
        return texts
    days = parse_dates([day for day, _ in halves], None, None, label, notes)
    spelled = {}
    for text, day, (_, clock) in zip(stamps, days, halves, strict=True):
        seconds, offset = _parse_clock(clock)
        if not (np.isnat(day) or np.isnan(seconds)):
            utc = day + np.timedelta64(int(seconds - np.nan_to_num(offset)), "s")
            spelled[text] = str(utc if clock else day)
    return [spelled.get(text, text) for text in texts]


def _order_of_dates(examples: list[str], label: str) -> str | None:
    """Year, day of the year and hour look like a date too, but seldom make one in any order."""
    if not (mostly(words.STAMP, examples) or are_run_together(examples)):
        return None
    days = {order: parse_dates(examples, order, None, label, Notes()) for order in DATE_ORDERS}
    return next((order for order in days if np.isnat(days[order]).mean() < 0.1), None)


def _whole_numbers(cells: pa.Array, examples: list[str]) -> pa.Array:
    """Undo number formatting in a part of a time: 2,003 and 5.0."""
    pattern = r"^(?:(\d)[.,' ](\d{3})|(\d+)[.,]0)$"
    if any(re.match(pattern, text) for text in examples):
        return pc.replace_substring_regex(cells, pattern, r"\1\2\3")
    return cells


def _join(columns: list[pa.Array], separator: str) -> pa.Array:
    return columns[0] if len(columns) == 1 else pc.binary_join_element_wise(*columns, separator)


def _is_hhmm(cells: list[str]) -> bool:
    return any(cell.isdecimal() and len(cell) in (3, 4) for cell in cells)


def _is_decimal_hour(cells: list[str]) -> bool:
    """Tell 5.5 and 5.75 hours from 5.30 and 5.45 o'clock."""
    parts = {float(f"0.{m[1]}") for m in map(_DECIMAL_HOUR.fullmatch, cells) if m} - {0}
    return bool(parts) and (max(parts) >= 0.6 or parts == {0.5})


def _hours_as_clock(cells: pa.Array) -> pa.Array:
    def spell(text: str) -> str:
        if not _DECIMAL_HOUR.fullmatch(text) and not text.isdecimal():
            return text
        return "{}:{:02}".format(*divmod(round(60 * float(text.replace(",", "."))), 60))

    texts, index = distinct(cells)
    return pa.array(map(spell, texts)).take(index)


def are_run_together(examples: list[str]) -> bool:
    """Tell 2003010105 from a Unix time, of which only a few would also read as a date."""
    return sum(bool(_RUN_TOGETHER.fullmatch(text)) for text in examples) > 0.9 * len(examples)


def _from_iso(texts: pa.Array, examples: list[str]) -> Stamps | None:
    """The fast path, for a column in which every stamp is ISO 8601, all with Z or all without."""
    if not mostly(_ISO, examples):
        return None
    is_utc = examples[0].endswith("Z")
    if is_utc and not pc.all(pc.ends_with(texts, "Z")).as_py():
        return None
    dashed = pc.replace_substring(texts, "/", "-") if "/" in examples[0] else texts
    try:
        clock = dashed.cast(pa.timestamp("s", "UTC" if is_utc else None)).to_numpy()
    except pa.ArrowInvalid:
        return None
    return Stamps(texts, clock, np.full(len(texts), 0.0 if is_utc else np.nan))


def _rewrite(texts: pa.Array, examples: list[str]) -> pa.Array:
    for pattern, replacement in _REWRITES:
        if any(re.search(pattern, text) for text in examples):
            texts = pc.replace_substring_regex(texts, pattern, replacement)
            examples = sample(texts)
    return texts


def _cut_before_clock(texts: pa.Array) -> tuple[pa.Array, pa.Array]:
    """Split at two characters before the first colon, far faster than a regular expression.

    Dates and clock readings repeat so often that each distinct one can then be parsed in Python.
    """
    texts = pa.concat_arrays([texts]) if texts.offset else texts
    size, colon = lengths(texts), pc.find_substring(texts, ":").to_numpy()
    edges = np.zeros(2 * len(texts) + 1, np.int32)
    edges[2::2] = np.cumsum(size)
    edges[1::2] = edges[:-1:2] + np.where(colon >= 2, colon - 2, size)
    data = texts.buffers()[2]
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        # Never cut through a multi-byte character: such a cell stays whole.
        cut_byte = np.frombuffer(data, np.uint8).take(edges[1::2], mode="clip")
        edges[1::2] = np.where(cut_byte >= 0x80, edges[2::2], edges[1::2])
    halves = slice_text(data, edges)
    rows = np.arange(0, len(halves), 2)
    return halves.take(rows), halves.take(rows + 1)


def _parse_clock(text: str) -> tuple[float, float]:
    """Return seconds since midnight (NaN if unreadable) and the stated offset (NaN if none)."""
    if not text.strip():
        return 0, np.nan  # spreadsheets leave the time off at midnight
    match = _CLOCK.fullmatch(text)
    if match is None:
        return np.nan, np.nan
    hour, minute = int(match["hour"]), int(match["minute"])
    second = float((match["second"] or "0").replace(",", "."))
    if match["half"]:
        if hour > 12:
            return np.nan, np.nan
        hour = hour % 12 + 12 * (match["half"] in "Pp")
    seconds = round(3600 * hour + 60 * minute + second)
    offset = _stated_offset(match["zone"]) if match["zone"] else np.nan
    if minute > 59 or second >= 61 or seconds > _DAY or offset is None:
        return np.nan, np.nan
    return seconds, offset


def _stated_offset(zone: str) -> float | None:
    try:
        offset = parse_timezone(zone.strip("()").replace("Z UTC", "Z")).utcoffset(None)
    except SurgemaxError:
        return None
    return None if offset is None else offset.total_seconds()
