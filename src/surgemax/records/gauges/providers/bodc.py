"""BODC's yearly and monthly files: numbered rows, with flag letters appended to the cells."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from surgemax.records.gauges.levels.flags import INTERPOLATED
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.providers.blocks import Block, split_blocks
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables.header import read_header
from surgemax.records.gauges.tables.interpret import table_readings
from surgemax.records.gauges.tables.table import matches
from surgemax.records.gauges.text.unpacking import Unpacked

NAME = "BODC"
_HEAD = rb"^Port:(?:.*\n){1,30}? *Number +yyyy.*\n"
_VERDICTS = {
    "N": "Dropped {n} value(s) flagged as missing",
    "M": "Dropped {n} value(s) flagged as improbable",
    "T": INTERPOLATED,
}


def recognises(head: str) -> bool:
    """The header runs from the port's code to two lines of headings."""
    return bool(re.match(rb"\s*" + _HEAD, head.encode(), re.MULTILINE)) and "Cycle" in head


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read each year in the file."""
    return [_readings(block, source.label, options, notes) for block in split_blocks(source, _HEAD)]


def _readings(block: Block, label: str, options: ReadOptions, notes: Notes) -> Readings:
    head = block.head.splitlines()
    header = read_header([line.replace("Port:", "Station code:") for line in head[:-2]])
    datum = header.datum and re.sub(r"^The data refer to ", "", header.datum)
    header = replace(header, zone="UTC", unit="m", datum=datum)
    names = head[-2].split()
    # A wide number leaves no space after the cell before it.
    body = re.sub(rb"(?<=[A-Z)])(?=[-\d])", b" ", block.body)
    table = replace(block, body=body).table(label, NAME, names)
    cells = [pc.utf8_rtrim(column, "".join(_VERDICTS)) for column in table.columns]
    level = options.level_column or next((n for n in names if n.startswith("ASLV")), None)
    chosen = replace(options, level_column=level, time_column=options.time_column or "2,3")
    readings = table_readings(replace(table, columns=cells), chosen, notes, header)
    if not len(readings.table):
        return readings
    # A letter on the time or the residual concerns the level too; one on another sensor does not.
    sensors = [name for name in names if name.startswith("ASLV")]
    others = set(sensors) - {names[int(level) - 1] if level and level.isdecimal() else level}
    flagged = [
        c for c, n in zip(table.columns, names, strict=True) if n not in others or not sensors[1:]
    ]
    kept = np.isin(table.lines, readings.table.lines)
    verdicts = {
        note: np.logical_or.reduce([matches(column, f"{letter}$") for column in flagged])[kept]
        for letter, note in _VERDICTS.items()
    }
    return replace(readings, verdicts=verdicts | readings.verdicts, heading=None)
