"""UHSLC's 80-column files, research quality and fast delivery: two lines of twelve levels a day."""

import re
from dataclasses import replace
from itertools import groupby

import numpy as np

from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.providers.blocks import fixed_days, fixed_numbers, unreadable
from surgemax.records.gauges.readings import Readings, note_fixed_layout, plain_stamps
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.text.unpacking import Unpacked

NAME = "UHSLC legacy"
_LEVEL = r"(?:[-0-9][0-9]{4}| [-0-9][0-9]{3}|  [-0-9][0-9]{2}|   [-0-9][0-9]|    [0-9])"
_ROW = re.compile(rf"\d{{3}}.{{8}}[12]\d{{3}}[ 01]\d[ 0-3]\d[12]{_LEVEL}{{12}}\s*", re.ASCII)
_RESEARCH = re.compile(
    r"(?P<id>\d{3}[A-Za-z]?) +(?P<name>.{1,18}).*\d{4} (?P<lat>[ \d]{2})(?P<lat_min>[ \d]{3})"
    r"(?P<north>[NS]) (?P<lon>[ \d]{3})(?P<lon_min>[ \d]{3})(?P<east>[EW]) (?P<zone>[-+ \d]{3}\d)"
    r" . (?P<shift>[-+ \d]{4}\d)(?P<tied>.)"
)
# A monthly header has a station's and a sensor's abbreviations where a yearly one has the name.
_FAST = re.compile(
    r"(?P<id>\d{3})(?:(?P<name>.*?) *\d{4} +|.*?)LAT= *(?P<lat>\d+) +(?P<lat_min>\d+\.?\d*) *"
    r"(?P<north>[NS]) +LONG= *(?P<lon>\d+) +(?P<lon_min>\d+\.?\d*) *(?P<east>[EW]) +"
    r"T(?:IME|M)ZONE= *(?P<zone>[^=]*?)(?: *REF= *(?P<shift>[-+]?\d+) +60\b.*)?$"
)


def recognises(head: str) -> bool:
    """A row of twelve levels comes first, or right under the header."""
    return any(map(_ROW.fullmatch, head.lstrip("\n").split("\n")[:3]))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read the years, joining those under the same header."""
    note_fixed_layout(NAME, options, notes)
    said: tuple[Header, int] = (Header(unit="mm", null=9999), 0)
    found = []
    for line, text in enumerate(source.text.decode().split("\n"), 1):
        if _ROW.fullmatch(text):
            found.append((said, text[:3], line, text))
        elif match := _RESEARCH.match(text) or _FAST.match(text):
            said = _header(match)
        elif text.strip("9 \t"):  # a line of nines ends the file
            raise unreadable(source.label, line, "a UHSLC header, or a date and twelve levels")
    blocks = []
    for ((header, shift), number), group in groupby(found, key=lambda row: row[:2]):
        _, _, lines, rows = map(list, zip(*group, strict=True))
        days = fixed_days(rows, fixed_numbers(rows, 11, 4)[:, 0], 15, lines, source.label)
        hours = 12 * (fixed_numbers(rows, 19, 1).astype(int) - 1) + np.arange(12)
        clock = (days[:, None] + hours.astype("timedelta64[h]")).ravel()
        levels = fixed_numbers(rows, 20, 5, 12).ravel()
        if shift:
            notes.add(
                f"Added the header's reference offset, {shift} mm, in {{n}} file(s)",
                code="reference_offset",
            )
            levels = np.where(np.abs(levels) == 9999, np.nan, levels + shift)
        table = Table(source.label, lines=np.repeat(lines, 12), format=NAME)
        header = replace(header, station=header.station or number)
        blocks.append(Readings(table, header, plain_stamps(clock), levels))
    return blocks


def _header(match: re.Match[str]) -> tuple[Header, int]:
    """Return what a header says, and the millimetres to add to reach the station's zero."""
    zone, is_research = match["zone"].strip(), match.re is _RESEARCH

    def angle(key: str, negative: bool) -> float:
        minutes = float(match[f"{key}_min"].replace(" ", "0")) / (10 if is_research else 1)
        return round(
            (int(match[key].replace(" ", "0")) + minutes / 60) * (-1 if negative else 1), 4
        )

    if is_research:  # tenths of an hour, east positive
        hours, minutes = divmod(6 * int(re.sub(r"\D", "", zone)), 60)
        zone = (
            f"{'-' if '-' in zone else '+'}{hours:02}:{minutes:02}" if hours or minutes else "UTC"
        )
    header = Header(
        name=(match["name"] or "").strip() or None,
        station=match["id"].upper(),
        latitude=angle("lat", match["north"] == "S"),
        longitude=angle("lon", match["east"] == "W"),
        zone=zone,
        unit="mm",
        null=9999,
        datum="station zero" if is_research and match["tied"] == "R" else None,
    )
    shift = match["shift"] or "0"
    return header, int(re.sub(r"\D", "", shift)) * (-1 if "-" in shift else 1)
