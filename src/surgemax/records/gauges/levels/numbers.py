"""Read a column of levels, however its numbers are spelled."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.tables.table import Table, distinct, lengths
from surgemax.records.gauges.vocabulary import BLANKS

_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:[.,' ]\d{3})+")
_UNIT_SUFFIX = re.compile(r"(?i)(\d) ?([cm]?m|ft)$")


def suffix_unit(table: Table, column: int) -> str | None:
    """Return the unit written after the numbers, as in `1.23 m`."""
    if not any(map(_UNIT_SUFFIX.search, table.samples[column])):
        return None
    texts, _ = distinct(table.columns[column])
    units = sorted({match[2].lower() for match in map(_UNIT_SUFFIX.search, texts) if match})
    if len(units) > 1:
        raise SurgemaxError(
            f"{table.label} mixes {' and '.join(units)}. Convert it to one unit.",
            code="mixed_units",
        )
    return units[0]


def parse_levels(table: Table, column: int, unit: str, notes: Notes) -> np.ndarray:
    """Return the column's numbers in the file's own unit, with NaN for cells without one."""
    cells = table.columns[column]
    if suffix_unit(table, column):
        cells = pc.replace_substring_regex(cells, _UNIT_SUFFIX.pattern, r"\1")
    if unit != "mm" and (values := _cast(cells)) is not None:
        return values
    texts, index = distinct(cells)
    thousands = unit == "mm" and groups_thousands(texts)
    numbers = np.array([_number(text, thousands) for text in texts])
    unread = np.isnan(numbers)
    garbled = unread & [bool(re.search(r"\d", text)) and text[0] != "#" for text in texts]
    if garbled.any():
        row = garbled[index].argmax()
        raise SurgemaxError(
            f"{table.where(row)}: cannot read the level {cells[row].as_py()[:40]!r} as a number. "
            "Correct it, or empty the cell to mark a gap.",
            code="bad_number",
        )
    worded = (unread & [text.lower() not in BLANKS for text in texts])[index]
    if worded.any():
        row = worded.argmax()
        first = f"{table.where(row)}, {cells[row].as_py()[:40]!r}"
        notes.add(
            "Found text instead of a level in {n} row(s)",
            worded.sum(),
            first,
            code="text_for_level",
        )
    return np.where(np.isfinite(numbers), numbers, np.nan)[index]


def _cast(cells: pa.Array) -> np.ndarray | None:
    """The fast path, for plain numbers and empty cells."""
    try:
        filled = cells if lengths(cells).all() else pc.if_else(pc.equal(cells, ""), "nan", cells)
        values = filled.cast(pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    return np.where(np.isfinite(values), values, np.nan)


def groups_thousands(texts: list[str]) -> bool:
    """In millimetres, 1,393 and 1.393 both mean 1393 if no other number has decimals."""
    marked = [text for text in texts if re.search(r"\d[.,' ]\d", text)]
    return bool(marked) and all(map(_GROUPED.fullmatch, marked))


def _number(text: str, thousands: bool) -> float:
    if negative := re.fullmatch(r"\((.+)\)|(.+)-", text):
        text = "-" + (negative[1] or negative[2])
    if thousands:
        text = re.sub(r"[.,' ]", "", text)
    elif grouped := re.fullmatch(r"(-?\d{1,3})(?:,(\d{3}\.\d+)|[.' ](\d{3},\d+))", text):
        text = grouped[1] + (grouped[2] or grouped[3])
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else np.nan
