"""Rijkswaterstaat's Waterinfo CSV: observed and computed rows in one table, in UTC+1."""

import re
from dataclasses import replace

import numpy as np

from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables.formats import read_table
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.interpret import table_readings
from surgemax.records.gauges.tables.table import Table, distinct, matches
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.vocabulary import DUTCH_PREDICTION

NAME = "Rijkswaterstaat Waterinfo"
_NEEDED = ("grootheid[_ ]+code", "waarnemingdatum", "waarnemingtijd", "numeriekewaarde")
_OTHER_SERIES = {
    "predicted levels": DUTCH_PREDICTION,
    "high and low waters": r"(?i)^GETET|extre(?:em|men)|\bF010\b|\bHW en LW\b",
}


def recognises(head: str) -> bool:
    """The column names are the format's own."""
    return any(all(re.search(name, line) for name in _NEEDED) for line in head.lower().split("\n"))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read the measured water levels."""
    table = replace(read_table(source) or Table(source.label), format=NAME)
    quantity, day, clock, level = (_number(table, name) for name in _NEEDED)
    if not (len(table) and quantity and day and clock and level):
        return [table_readings(table, options, notes)]
    table = _without_other_series(table, quantity, notes)
    own = replace(
        options,
        date_order=options.date_order or "dmy",
        time_column=options.time_column or f"{day},{clock}",
        level_column=options.level_column or f"{level}",
        rows=[f"{quantity}=WATHTE", *(options.rows or ())],
    )
    readings = table_readings(table, own, notes, Header(zone="+01:00"))
    if not len(readings.table):
        return [readings]
    cells = readings.table.columns
    if column := _number(table, "hoedanigheid[_ ]+code"):
        datum = " and ".join(sorted(distinct(cells[column - 1])[0]))
        readings = replace(readings, header=replace(readings.header, datum=datum or None))
    if column := _number(table, "kwaliteitsoordeel"):
        gaps = {"Dropped {n} value(s) flagged as missing": matches(cells[column - 1], "Hiaat|^99$")}
        readings = replace(readings, verdicts=gaps | readings.verdicts)
    return [readings]


def _without_other_series(table: Table, quantity: int, notes: Notes) -> Table:
    """Tidal extremes and predictions can have the same quantity code as the measured series."""
    for what, pattern in _OTHER_SERIES.items():
        marked = np.zeros(len(table), bool)
        for name, cells in zip(table.names, table.columns, strict=True):
            if re.match("groepering|waardebepalingsmethode|procestype", name.lower()):
                marked |= matches(cells, pattern)
        marked &= matches(table.columns[quantity - 1], "^WATHTE$")
        notes.add(f"Left out {{n}} row(s) of {what}", marked.sum(), code="other_rows")
        table = table.keep(~marked)
    return table


def _number(table: Table, name: str) -> int:
    """The number, from 1, of the column whose name starts so; 0 if there is none."""
    return next((n for n, title in enumerate(table.names, 1) if re.match(name, title.lower())), 0)
