"""Read a side file's numbers, and their unit, which the gauge reader's `unit_in` spells."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from surgemax.common.errors import SurgemaxError
from surgemax.common.lengths import METRES_IN
from surgemax.records.gauges.options import UNIT_SPELLINGS
from surgemax.records.gauges.tables.header import unit_in
from surgemax.records.gauges.vocabulary import BLANKS
from surgemax.records.side_files.statements import units_said
from surgemax.records.side_files.table import SmallTable

UNIT_COLUMN = r"(?:\w+ )?units?(?: of measure\w*)?|uom"
# A spread about a value, which does not say what share of the outcomes it holds.
SPREAD = re.compile(
    r"(?i)±|\+/?-|(?<![a-z])(?:sd|std|stdev|sigma|se|err(?:or)?|uncertainty|range|spread|ci"
    r"|plus.?minus|deviation|tolerance)(?![a-z])"
)
ASSUMED = "assumed"
_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d\d?)?", re.ASCII)
_SUFFIX = re.compile(r"(?<=\d) ?([a-zA-Z]+)$")


class Units(NamedTuple):
    """Each column's unit, or None where every row gives its own; and where that was said."""

    by_column: dict[int, str | None]
    origin: str


def is_blank(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return cell.lower() in BLANKS


def number(cell: str) -> float | None:
    """A number with a decimal point or comma."""
    text = cell.replace(",", ".")
    return float(text) if _NUMBER.fullmatch(text) else None


def numbers(
    table: SmallTable, name: str, cells: Mapping[int, str], thousands: bool = False
) -> dict[int, float]:
    """The cells that are not blank, by line. Years and millimetres may mark their `thousands`."""
    texts = {line: cell for line, cell in cells.items() if not is_blank(cell)}
    for mark in ",.' " if thousands else "":
        marked = [line for line, text in texts.items() if mark in text]
        if all(re.fullmatch(rf"-?[1-9][{mark}]\d{{3}}([.,]\d+)?", texts[at]) for at in marked):
            texts |= {line: texts[line].replace(mark, "", 1) for line in marked}
    values = {}
    for line, text in texts.items():
        if (value := number(text)) is None:
            raise not_a_number(table, line, name, cells[line])
        values[line] = value
    return values


def not_a_number(table: SmallTable, line: int, name: str, cell: str) -> SurgemaxError:
    """The refusal of one cell."""
    return SurgemaxError(
        f"{table.where(line)}: `{name}` is {cell[:40]!r}. Give a number.", code="not_a_number"
    )


def settle_units(
    table: SmallTable, columns: Sequence[int], setting: str | None = None, key: str = ""
) -> Units:
    """Go by the headings, a unit column, a plain statement or the `setting`; else by metres."""
    remedy = "Name the unit in each heading, as in `_cm` or `(ft)`" + f", or set `{key}`" * bool(
        key
    )
    own = {at: unit_in(table.names[at]) for at in columns}
    in_rows = _row_units(table, columns)
    plain, hinted = units_said(table.prose)
    places = {
        "the headings": set(filter(None, own.values())),
        "the rows": in_rows,
        "a line of the file": set(plain),
    }
    places = {place: units for place, units in places.items() if units}
    for unit in set().union(*places.values()) - METRES_IN.keys():
        raise _question(f"{table.label} gives its unit as {unit!r}. Use {', '.join(METRES_IN)}.")
    if setting and setting in plain:  # it settles what the lines leave open
        places["a line of the file"] = {setting}
    if setting:
        places[f"`{key}`"] = {setting}
    if not places:
        hinted |= _units_beside(table, columns)
        for unit in hinted.keys() - {"m"}:
            raise _question(f"{table.label}: {hinted[unit]!r} may give the table's unit. {remedy}.")
        return Units(dict.fromkeys(columns, "m"), ASSUMED)
    (origin, units), *others = places.items()
    is_own = origin == "the rows" or all(own.values())
    if any(other != units for _, other in others) or (len(units) > 1 and not is_own):
        said = " and ".join(f"{' or '.join(sorted(u))} by {place}" for place, u in places.items())
        raise _question(f"{table.label}: the unit is {said}. Make them agree.")
    shared = next(iter(units)) if len(units) == 1 else None
    return Units({at: own[at] or shared for at in columns}, origin)


def lengths(
    table: SmallTable, column: int, unit: str | None, cells: Mapping[int, str] | None = None
) -> dict[int, float]:
    """A column's numbers in metres, by line. With no `unit`, each row has to give its own."""
    cells = table.cells(column) if cells is None else cells
    beside, by_unit = table.cells(table.find(UNIT_COLUMN)), dict[str, dict[int, str]]()
    for line, cell in cells.items():
        if is_blank(cell):
            continue
        suffix = _suffix_unit(cell)
        if not (own := suffix or unit or unit_in(beside[line])):
            raise _question(f"{table.where(line)} gives no unit, as other rows do. Add it.")
        by_unit.setdefault(own, {})[line] = _SUFFIX.sub("", cell) if suffix else cell
    return {
        line: round(value * METRES_IN[own], 9)
        for own, texts in by_unit.items()
        for line, value in numbers(table, table.names[column], texts, own == "mm").items()
    }


def _units_beside(table: SmallTable, columns: Sequence[int]) -> dict[str, str]:
    """A mark for feet or inches in a heading, or a column of notes that holds only a unit."""
    marks = {"ft": r"[(\[]'[)\]]", "in": r'[(\[]"[)\]]'}
    names = [table.names[at] for at in columns]
    found = {unit: name for unit in marks for name in names if re.search(marks[unit], name)}
    words = {cell for row in table.rows.values() for cell in row if len(cell) > 1}
    return found | {UNIT_SPELLINGS[w.lower()]: w for w in words if w.lower() in UNIT_SPELLINGS}


def _suffix_unit(cell: str) -> str | None:
    return unit_in(found[1]) if (found := _SUFFIX.search(cell)) else None


def _row_units(table: SmallTable, columns: Iterable[int]) -> set[str]:
    named = {cell for cell in table.cells(table.find(UNIT_COLUMN)).values() if not is_blank(cell)}
    is_rate = re.compile(r"(?i)/|\bper\b|-1").search
    units = {cell if is_rate(cell) else unit_in(cell) or cell for cell in named}
    suffixes = (_suffix_unit(row[at]) for row in table.rows.values() for at in columns)
    return units | set(filter(None, suffixes))


def _question(text: str) -> SurgemaxError:
    return SurgemaxError(text, code="unit_unclear")
