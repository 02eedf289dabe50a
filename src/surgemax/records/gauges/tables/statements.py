"""What a table states about its zone, unit and datum: in columns, their names, or lines above."""

import re
from dataclasses import replace

import numpy as np

from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.levels.numbers import suffix_unit
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import METRES_PER_UNIT, UNIT_SPELLINGS
from surgemax.records.gauges.tables.header import Header, read_header, unit_in
from surgemax.records.gauges.tables.replies import IWLS_JSON
from surgemax.records.gauges.tables.table import Table, distinct
from surgemax.records.gauges.text.decoding import fold

_UNIT_NAME = re.compile(r"\b(?:units?|unites?|uom|eenheid|einheit|enhed|unidad)\b")
_FILLERS = {"code", "name", "of", "measure", "measurement", "de", "mesure", "value", "level"}


def table_header(table: Table) -> Header:
    """Read the lines above the table, other than its names."""
    return read_header([line for line in table.preamble if not _is_name_row(line, table.names)])


def with_columns(
    header: Header, zone: str | None, unit: str | None, label: str, notes: Notes
) -> Header:
    """Prefer the zone and unit that a column states to those in the lines above the table."""
    for own, above in [(zone, header.zone), (unit, header.unit)]:
        if own and above and own != above and {own, above} != {"UTC", "GMT"}:
            sentence = f"Followed the column's {own}, not the header's {above}, in {{n}} file(s)"
            notes.add(sentence, first=label, code="column_over_header")
    return replace(header, zone=zone or header.zone, unit=unit or header.unit)


def level_unit(table: Table, level: int) -> tuple[str | None, np.ndarray | None]:
    """Return the level's unit, and each row's factor to it if a unit column changes."""
    if table.format == IWLS_JSON:
        return "m", None
    if own := suffix_unit(table, level) or unit_in(table.names[level]):
        return own, None
    column = next((c for c in range(len(table.names)) if _gives_unit(table, c, level)), None)
    if column is None:
        return None, None
    texts, index = distinct(table.columns[column])
    found = [unit_in(text) or text for text in texts]
    units = sorted(set(found) - {""})
    if len(units) == 1:
        return unit_in(units[0]), None
    if not set(units) <= METRES_PER_UNIT.keys():
        return " or ".join(units), None
    return "m", np.array([METRES_PER_UNIT.get(unit, np.nan) for unit in found])[index]


def level_datum(table: Table, level: int) -> str | None:
    """Find a datum in the level's name, as in `Level (m NAP)`, or in a column of its own."""
    if match := words.DATUM.search(table.names[level]):
        return match[0]
    for name, cells in zip(table.names, table.samples, strict=True):
        is_named = fold(name) in ("datum", "vertical datum", "datum name", "reference datum")
        if is_named and len(set(cells)) == 1 and cells[0][0].isalpha():
            return cells[0]
    return None


def level_heading(table: Table, level: int) -> str | None:
    """Return the level's column name if it is no word for a level, and so may be a place."""
    name = fold(re.sub(r"[(\[].*", "", table.names[level]))
    ordinary = (words.LEVEL_NAME, words.VAGUE_LEVEL_NAME, words.SENSOR_NAME)
    if any(pattern.search(name) for pattern in ordinary):
        return None
    return " ".join(word for word in name.split() if word not in UNIT_SPELLINGS) or None


def _gives_unit(table: Table, column: int, level: int) -> bool:
    name, cells = fold(table.names[column]), table.samples[column]
    if not name:
        return column == level + 1 and bool(cells) and set(cells) <= UNIT_SPELLINGS.keys()
    rest = set(_UNIT_NAME.sub("", name).split()) - _FILLERS
    is_levels = rest <= set(fold(table.names[level]).split())
    return bool(cells and _UNIT_NAME.search(name) and is_levels)


def _is_name_row(line: str, names: list[str]) -> bool:
    """Whether the names, or their units, came from this line. Each applies to one column."""
    parts = fold(line).split()
    return (
        len(parts) > 1
        and set(parts) <= set(fold(" ".join(names)).split())
        and (not {"zone", "timezone", "units", "unit"} & set(parts[:2]))
    )
