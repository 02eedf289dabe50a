"""SHOM's REFMAR text: day-first dates, with raw and validated rows told apart by a source."""

import re
from dataclasses import replace

from surgemax.gauges.formats import read_table
from surgemax.gauges.interpret import table_readings
from surgemax.gauges.notes import Notes
from surgemax.gauges.options import ReadOptions
from surgemax.gauges.readings import Readings
from surgemax.gauges.sources import Source
from surgemax.gauges.statements import table_header
from surgemax.gauges.table import Table

NAME = "SHOM REFMAR"
# Validated hourly, validated, raw hourly, raw delayed, raw. Source 6 is high and low waters.
_PREFERENCE = ("3=4", "3=3", "3=5", "3=2", "3=1")


def recognises(head: str) -> bool:
    """The names are the format's own, and the source is a digit."""
    rows = r"(?:#.*\n|\n)*(?:\d\d/\d\d/\d{4} [\d:]+;.*;[1-6]\s*$|\Z)"
    return bool(re.search(rf"(?m)^#? *Date;Val(?:eur|ue);Source *\n{rows}", head))


def read(source: Source, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read the best source at each time, unless `rows` says otherwise."""
    table = read_table(source) or Table(source.label)
    # The lines that explain the sources mention hours and units that are not the data's.
    preamble = [line for line in table.preamble if not re.match(r"#\s*Source \d", line)]
    table = replace(table, format=NAME, preamble=preamble)
    header = table_header(table)
    if not header.datum and re.search(r"(?i)z[eé]ro.hydro", " ".join(preamble)):
        header = replace(header, datum="zéro hydrographique")
    own = replace(options, date_order=options.date_order or "dmy", rows=options.rows or _PREFERENCE)
    return [table_readings(table, own, notes, header)]
