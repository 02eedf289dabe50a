"""Recognise a text's format and make it a table whose names say all that the format implies."""

import re
from dataclasses import replace

import pyarrow as pa

from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.records.gauges.tables.delimited import split_table
from surgemax.records.gauges.tables.header import read_header
from surgemax.records.gauges.tables.layout import (
    find_layout,
    head_lines,
    names_columns,
    numeric_layout,
)
from surgemax.records.gauges.tables.replies import json_table, service_message
from surgemax.records.gauges.tables.table import Table, distinct, mostly
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.vocabulary import NUMBER, YEAR

MEDS = "DFO MEDS"
GESLA = "GESLA"
NOAA_CSV = "NOAA CSV"
UHSLC_CSV = "UHSLC CSV"
_INTEGER = re.compile(r"-?\d+(?:[.,]0)?")
# Three zeros are left alone: 1.000 may be a thousand.
_LONG_INTEGER = re.compile(r"-?[0-9]+(?:(?:\.[0-9]*)?[eE][-+]?[0-9]{1,2}|\.00|\.0{4,})")
_GESLA_NAMES = ["date", "time", "sea level (m)", "flag1", "flag2"]
_MEDS_HEAD = re.compile(
    r"slev (?:observed|niveau)|(?:obs date|date obs) slev"
    r"|longitude (?:decimal degrees|degres|longitude)"
)


def read_table(source: Unpacked) -> Table | None:
    """Return the table in `source`: one without rows for a bare header, None for other text."""
    lines = head_lines(source.text)
    start = "\n".join(line for line in lines[:50] if not line.startswith(("```", "//"))).lstrip()
    if re.match(r'\[\s*[\[{\]]|\{\s*["}/\']|\[\s*$', start):
        return json_table(source.text, source.label)
    if re.match(r"<[!?a-z]", start, re.IGNORECASE):
        return _from_markup(source, start)
    if error := re.search(r"^\s*Error(?::| \{)(?s:.*)", start, re.MULTILINE):
        return service_message(" ".join(error[0].split()), source.label)
    if layout := find_layout(lines) or numeric_layout(lines, 24 if source.bundled else 3):
        return _name_format(_plain_integers(split_table(source.text, layout, source.label)))
    return _bare_header(source, lines)


def _from_markup(source: Unpacked, start: str) -> Table | None:
    from surgemax.records.gauges.tables import markup  # seldom needed

    try:
        if not markup.is_web_page(start):
            return markup.xml_table(source.text, source.label)
        text = markup.page_text(source.text, source.label).lstrip(b"< ")
        return read_table(replace(source, label=f"{source.label} (as text)", text=text))
    except SurgemaxError as error:
        # Archives come with pages and XML about the data.
        if source.bundled and not isinstance(error, PassingError):
            return None
        raise


def _bare_header(source: Unpacked, lines: list[str]) -> Table | None:
    # Lines of numbers that were not understood must not pass for "no data".
    numeric = [line for line in lines if re.match(r'[\s",;|+-]*\d|[^#].*\d:\d\d.*\d[.,]\d', line)]
    header = read_header(lines)
    says_something = header.name or header.station or header.zone or header.unit
    if not numeric and (says_something or any(map(names_columns, lines))):
        return _name_format(Table(source.label, preamble=lines))
    if source.bundled and len(numeric) < 24:
        return None
    if not source.text.strip():
        raise SurgemaxError(
            f"{source.label} is empty. Download or export it again.", code="no_data"
        )
    example = (numeric or [line for line in lines if line.strip()] or [""])[0][:80]
    raise SurgemaxError(
        f"{source.label}: found no rows with a time and a level; a line reads {example!r}. "
        "Each row needs a date, a time of day and a level, as in 2003-01-31 05:00,1.23.",
        code="no_table",
    )


def _plain_integers(table: Table) -> Table:
    """Respell columns of whole numbers written as 2.003e+03 or 5.00, as numpy.savetxt does."""
    if not any(mostly(YEAR, cells) for cells in table.samples):
        return table
    columns = list(table.columns)
    for position, cells in enumerate(table.samples):
        if any(map(_LONG_INTEGER.fullmatch, cells)) and all(
            map(_INTEGER.fullmatch, map(_respell, cells))
        ):
            texts, index = distinct(columns[position])
            columns[position] = pa.array(map(_respell, texts)).take(index)
    return replace(table, columns=columns)


def _respell(text: str) -> str:
    is_whole = _LONG_INTEGER.fullmatch(text) and float(text).is_integer()
    return str(int(float(text))) if is_whole else text


def _name_format(table: Table) -> Table:
    head = fold(" ".join(table.preamble))
    names = {fold(name) for name in table.names}
    if ("gesla" in head and "format version" in head) or (
        "site name" in head and "null value" in head
    ):
        return replace(table, format=GESLA, names=_gesla_names(table))
    if _MEDS_HEAD.search(head):
        return replace(table, format=MEDS)
    if {"date time", "water level"} <= names or any(name.startswith("verified") for name in names):
        return replace(table, format=NOAA_CSV)
    if {"flag1", "flag2"} <= names:
        return replace(table, format="GESLA ERDDAP CSV")
    if _is_uhslc(table):
        return replace(table, format=UHSLC_CSV)
    return table


def _gesla_names(table: Table) -> list[str]:
    """Name the columns; some GESLA-2 files have more than five and list them in the header."""
    names = (_GESLA_NAMES + [""] * len(table.names))[: len(table.names)]
    if len(names) <= len(_GESLA_NAMES):
        return names
    for line in table.preamble:
        if (match := re.match(r"#\s*COLUMN (\d+) (.*)", line)) and 3 < int(match[1]) <= len(names):
            text = fold(match[2])
            is_quality = re.search(r"observed sea level (qc|quality)", text)
            names[int(match[1]) - 1] = "flag1" if is_quality else "flag2" if "used" in text else ""
    return names


def _is_uhslc(table: Table) -> bool:
    """Year, month, day, hour and a whole number, under no names."""
    numeric = [cells for cells in table.samples if mostly(NUMBER, cells)]
    if any(table.names) or len(numeric) != 5 or not mostly(YEAR, table.samples[0]):
        return False
    levels = list(filter(NUMBER.fullmatch, numeric[4]))
    if not _INTEGER.fullmatch(numeric[0][0]):  # the year is 1,985, so 1,393 is whole too
        levels = [re.sub(r"[.,' ](?=\d{3}$)", "", level) for level in levels]
    return all(mostly(_INTEGER, cells) for cells in numeric[1:4]) and all(
        map(_INTEGER.fullmatch, levels)
    )
