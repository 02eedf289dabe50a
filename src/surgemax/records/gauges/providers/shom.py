"""SHOM's REFMAR text: day-first dates, with raw and validated rows told apart by a source."""

import re
from dataclasses import replace

from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables.formats import read_table
from surgemax.records.gauges.tables.interpret import table_readings
from surgemax.records.gauges.tables.statements import table_header
from surgemax.records.gauges.tables.table import Table, mostly
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import Unpacked

NAME = "SHOM REFMAR"
_SOURCE = re.compile(r"[1-6](?:\.0)?")
# Validated hourly, validated, raw hourly, raw delayed, raw. Source 6 is high and low waters.
_PREFERENCE = ("source=4,3,5,2,1",)


def recognises(head: str) -> bool:
    """The names are the format's own; an English `Value` counts only under SHOM's header."""
    value = "(?:valeur|value)" if re.search(r"(?i)shom\b|refmar|fuseau", head) else "valeur"
    return bool(re.search(rf"(?im)^(?=.*\bdate\b)(?=.*\b{value}\b).*\bsource\b", head))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read the best source at each time, unless `rows` says otherwise."""
    table = read_table(source) or Table(source.label)
    named = zip(table.names, table.samples, strict=True)
    sources = [cell for name, cells in named if fold(name).startswith("source") for cell in cells]
    if not mostly(_SOURCE, sources):  # someone else's table with the same names
        return [table_readings(table, options, notes)]
    # The lines that explain the sources mention hours and units that are not the data's.
    preamble = [line for line in table.preamble if not re.match(r"#\s*Source \d", line)]
    table = replace(table, format=NAME, preamble=preamble)
    header = table_header(table)
    if not header.datum and re.search(r"(?i)z[eé]ro.hydro", " ".join(preamble)):
        header = replace(header, datum="zéro hydrographique")
    own = replace(options, date_order=options.date_order or "dmy", rows=options.rows or _PREFERENCE)
    return [table_readings(table, own, notes, header)]
