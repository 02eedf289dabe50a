"""Japan Meteorological Agency: a line a day, 24 levels in centimetres, then date and station."""

import re
from datetime import date

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.providers.blocks import fixed_days, fixed_numbers, unreadable
from surgemax.records.gauges.readings import Readings, note_fixed_layout, plain_stamps
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.times.dates import SHORT_YEARS

NAME = "JMA hourly text"
_LEVEL = r"(?:[-0-9][0-9]{2}| [-0-9][0-9]|  [0-9 ])"
_ROW = re.compile(rf"{_LEVEL}{{24}}[ 0-9][0-9][ 01][0-9][ 0-3][0-9](?=.?[A-Z])[A-Z0-9]{{2}}")


def recognises(head: str) -> bool:
    """The format has no header, so its first line must be a row."""
    return bool(_ROW.match(head.lstrip("\n")))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read the hourly levels. The high and low waters that may end a line are not needed."""
    numbered = {n: row for n, row in enumerate(source.text.decode().split("\n"), 1) if row.strip()}
    lines, rows = list(numbered), list(numbered.values())
    if broken := next((n for n, row in numbered.items() if not _ROW.match(row)), None):
        raise unreadable(
            source.label, broken, "24 levels, a date and a station, as JMA writes them"
        )
    if len(stations := sorted({row[78:80] for row in rows})) > 1:
        raise SurgemaxError(
            f"{source.label} holds the stations {' and '.join(stations)}. Keep the lines of one.",
            code="several_series",
        )
    note_fixed_layout(NAME, options, notes)
    notes.add(SHORT_YEARS, code="short_years")
    if any(len(row.rstrip()) > 80 for row in rows):
        text = "Took {n} JMA file(s) for observations; check it, as tide tables look the same"
        notes.add(Message(text, Weight.REMARK, code="maybe_predicted"))
    latest = date.today().year + 1
    years = latest - (latest - fixed_numbers(rows, 72, 2)[:, 0]) % 100
    days = fixed_days(rows, years, 74, lines, source.label)
    clock = (days[:, None] + np.arange(24).astype("timedelta64[h]")).ravel()
    table = Table(source.label, lines=np.repeat(lines, 24), format=NAME)
    header = Header(station=stations[0], zone="JST", unit="cm", null=999)
    return [Readings(table, header, plain_stamps(clock), fixed_numbers(rows, 0, 3, 24).ravel())]
