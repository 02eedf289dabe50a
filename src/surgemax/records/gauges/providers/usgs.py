"""USGS RDB: comments that describe numbered columns, their names, their widths, then rows."""

import re
from dataclasses import replace

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.levels.choice import Candidate
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, setting
from surgemax.records.gauges.providers.blocks import Block, chosen_blocks, split_blocks
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables.columns import level_columns
from surgemax.records.gauges.tables.formats import read_table
from surgemax.records.gauges.tables.header import Header, read_header
from surgemax.records.gauges.tables.interpret import table_readings
from surgemax.records.gauges.tables.layout import split_line
from surgemax.records.gauges.tables.table import Table, matches
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import Unpacked

NAME = "USGS RDB"
_NAMES = r'^"?agency_cd"?([\t,;|])"?site_no\b.*'
_HEAD = rf"{_NAMES}\n(?:\W*\d+s\W.*\n)?".encode()
_SERIES = re.compile(r'(?m)^"?#\s+(\d+)\s+(\d{5})\s+(?:\d{5}\s+)?(.*?)[\t,;|" ]*$')
_SITE = re.compile(r'(?m)^"?#\s+[A-Z]{2,5} +(\d{8,15}) +(.*?)[\t,;|" ]*$')
_LONGEST_COMMENTS = 20_000  # characters
_WITHOUT_COMMENTS = {"00065": "Gage height, feet"}
# A parameter's code fixes its datum, even where the comments are gone or spell it out.
_DATUMS = {
    **dict.fromkeys(("62614", "62619", "63158"), "NGVD 1929"),
    **dict.fromkeys(("62615", "62620", "63160"), "NAVD 1988"),
    "00065": "the gage datum",
}
_SPELLED_OUT = {"north american vertical": "NAVD 1988", "national geodetic vertical": "NGVD 1929"}
_QUALIFIERS = {"P": "provisional", "e": "estimated", "[<>]": "beyond the gauge's range"}


def recognises(head: str) -> bool:
    """The first two names are the format's own; so is a comment, if they are too far down."""
    return bool(re.search(rf"(?m){_NAMES}|^#.*Data for the following \d+ site", head))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read one site's level. Each site has its own columns."""
    text = source.text.decode()
    if not re.search(f"(?m){_NAMES}", text):  # someone's own table under USGS's comments
        return [table_readings(read_table(source) or Table(source.label), options, notes)]
    series = {f"{number}_{code}": said for number, code, said in _SERIES.findall(text)}
    sites = dict(_SITE.findall(text))
    datum = read_header(re.findall(r"(?m)^#.*", text[:_LONGEST_COMMENTS])).datum
    described = []
    for block in split_blocks(source, _HEAD):
        if site := re.search(rb'(?m)^"?[A-Z]+\W+(\d+)', block.body):
            code = site[1].decode().zfill(8)  # spreadsheets drop a leading zero
            described.append((block, Header(name=sites.get(code), station=code, datum=datum), None))
    own = replace(options, rows=[r for r in options.rows or () if not r.startswith("station=")])
    return [
        _readings(block, header, series, source.label, own, notes)
        for block, header in chosen_blocks(described, source.label, options, notes)
    ]


def _readings(
    block: Block,
    header: Header,
    series: dict[str, str],
    label: str,
    options: ReadOptions,
    notes: Notes,
) -> Readings:
    line = block.head.split("\n")[0]
    separator = re.findall(_NAMES, line)[0]
    names = split_line(line, separator)
    titles = [_title(name, series) for name in names]
    candidates = [Candidate(fold(title)) for title in titles]
    if not (options.level_column or any(c.is_named and not c.is_other for c in candidates)):
        raise SurgemaxError(
            f"{label} describes none of its columns as a water level: {'; '.join(titles[4::2])}. "
            f"Download the gage height (00065), or set {setting('level_column')}.",
            code="not_observations",
        )
    body = re.sub(rb'(?m)^"?#.*', b"", block.body)
    table = replace(block, body=body).table(label, NAME, titles, separator)
    readings = table_readings(table, options, notes, replace(header, datum=None))
    if not len(readings.table):
        return readings
    level = level_columns(table, options.level_column, [])[0]
    datum = readings.header.datum or _datum(names[level], titles[level], header.datum)
    readings = replace(readings, header=replace(readings.header, datum=datum))
    if (codes := f"{names[level]}_cd") not in names:
        return readings
    cells = readings.table.columns[names.index(codes)]
    verdicts = {
        f"Kept {{n}} value(s) flagged as {meaning}": matches(cells, rf"(^|\W){code}($|\W)")
        for code, meaning in _QUALIFIERS.items()
    }
    return replace(readings, verdicts=readings.verdicts | verdicts)


def _datum(name: str, title: str, stated: str | None) -> str | None:
    """The datum of a column whose title has none of the usual abbreviations."""
    spelled = (datum for words, datum in _SPELLED_OUT.items() if words in fold(title))
    return next(spelled, stated or _DATUMS.get([*name.split("_"), ""][1]))


def _title(name: str, series: dict[str, str]) -> str:
    """A column is named by its series' number and parameter code, which the comments describe."""
    if re.fullmatch(r"\d.*_cd", name):
        return f"{name} (code)"
    number, code, *_ = [*name.split("_"), ""]
    said = series.get(f"{number}_{code}") or _WITHOUT_COMMENTS.get(code)
    return f"{name} ({said})" if said else name
