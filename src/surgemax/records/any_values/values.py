"""Choose the column of values, and read it in whatever unit it has."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.levels import gaps
from surgemax.records.gauges.levels.choice import preferred
from surgemax.records.gauges.levels.numbers import groups_thousands, parse_levels
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, setting
from surgemax.records.gauges.tables import columns
from surgemax.records.gauges.tables.statements import level_unit
from surgemax.records.gauges.tables.table import Table, distinct, matches
from surgemax.records.gauges.text.decoding import fold

EXTREME = {
    False: re.compile(r"\b(?:a?max(?:im\w+)?|ams|peak|highest)\b"),
    True: re.compile(r"\b(?:a?min(?:im\w+)?|lowest)\b"),
}
_LABEL = re.compile(
    r"\b(?:id|index|unnamed|code|cd|rank|lat|latitude|lon|longitude)\b"
    r"|^(?:(?:station|site|gauge)(?: no| number)?|block|row|no|month|day)\b(?: \d+s)?$"
)
_WHEN = re.compile(r"\b(?:day|doy|month|date|time|hour)(?: of\b|$)")  # as `day of max`
_LIKE_CODE = re.compile(r"([789])\1{2,}|3276[78]")
_TRACE = r"(?i)^t(r|race)?$"  # of rain or snow, too little to measure


def value_column(
    table: Table, taken: Sequence[int], options: ReadOptions, minima: bool, notes: Notes
) -> int:
    """The one column of numbers that is neither `taken`, a label, a flag nor a counter."""
    names = list(map(fold, table.names))
    free = [
        column
        for column, cells in enumerate(table.samples)
        if column not in taken
        and any(map(words.NUMBER.fullmatch, cells))
        and not (_LABEL.search(names[column]) or words.FLAG_NAME.search(names[column]))
        and not columns.counts_rows(table, column)
    ]
    found = preferred(
        free,
        lambda c: EXTREME[minima].search(names[c]) and not _WHEN.search(names[c]),
        lambda c: len(distinct(table.columns[c])[0]) > 1,
    )
    if options.level_column is not None:
        found = [columns.chosen_column(table, str(options.level_column), "level_column")]
    if len(found) != 1 or found[0] in taken:
        listed = " or ".join(table.title(column) for column in found if column not in taken)
        problem = f"the values could be in column {listed}" if listed else "no values are left"
        raise columns.unsettled(table, problem, "level_column")
    if unused := ", ".join(table.title(column) for column in free if column != found[0]):
        notes.add(f"Did not use the numbers in column {unused}", code="unused_column")
    if EXTREME[not minima].search(name := names[found[0]]) and not EXTREME[minima].search(name):
        sentence = f"Took the {'lowest' if minima else 'highest'} for the extremes, despite the"
        notes.add(f"{sentence} name {name!r}; check {setting('minima')}", code="other_tail")
    _check_one_unit(table, found[0])
    return found[0]


def _check_one_unit(table: Table, column: int) -> None:
    unit, factors = level_unit(table, column)
    if factors is not None or " or " in (unit or ""):
        raise SurgemaxError(
            f"{table.label}: the unit of column {table.title(column)} changes from row to row. "
            f"Convert the values to one, or choose one with {setting('rows')}.",
            code="mixed_units",
        )


def with_traces(table: Table, column: int, notes: Notes) -> Table:
    """A trace is an observation of next to nothing, and no gap."""
    cells = list(table.columns)
    traces = matches(cells[column], _TRACE).sum()
    notes.add("Read {n} trace(s) as 0", traces, code="trace")
    cells[column] = pc.replace_substring_regex(cells[column], _TRACE, "0")
    return replace(table, columns=cells) if traces else table


def numbers(table: Table, column: int, notes: Notes, whole: bool = False) -> np.ndarray:
    """A column's numbers. 1,234 is over a thousand if they are `whole`, or beside such as 987."""
    texts = distinct(table.columns[column])[0]
    if not groups_thousands(texts):
        return parse_levels(table, column, "", notes)
    marked = next(text for text in texts if re.search(r"\d\D\d", text))
    certain = whole or bool(re.search("[ ']", marked))
    thousands = certain or any(re.fullmatch(r"-?\d{3}", text) for text in texts)
    # Where commas part the cells, decimals are seldom written with one.
    thousands |= "," in marked and table.separator == "," and len(set(map(len, texts)) - {0}) > 1
    if not certain and (thousands or "," in marked):
        meaning = "parts thousands" if thousands else "is a decimal mark"
        sentence = f"Assumed that the mark in {marked!r} {meaning}, in column {table.title(column)}"
        notes.add(sentence, code="number_mark")
    return parse_levels(table, column, "mm" if thousands else "", notes)


def without_codes(
    values: np.ndarray, null: float | None, options: ReadOptions, notes: Notes
) -> np.ndarray:
    """Make gaps of codes such as -999, and of the `null` that the file states."""
    declared = [*(options.missing_values or ()), *([] if null is None else [null])]
    dropped = gaps.sentinel_rows(values, declared, notes, any_quantity=True)
    if options.valid_range:
        outside = (values < options.valid_range[0]) | (values > options.valid_range[1])
        notes.add(
            "Dropped {n} value(s) outside the valid range", outside.sum(), code="out_of_range"
        )
        dropped |= outside
    _note_odd_ends(values[~dropped & ~np.isnan(values)], notes)
    return np.where(dropped, np.nan, values)


def _note_odd_ends(values: np.ndarray, notes: Notes) -> None:
    """A fit rests on the ends, where a code of the source's own, or a gauge's limit, would lie."""
    for end in {values.min(), values.max()} - {0} if len(values) and np.ptp(values) else ():
        others, count = values[values != end], int((values == end).sum())
        is_odd = end < 0 <= others.min() or _LIKE_CODE.fullmatch(f"{abs(end):g}".replace(".", ""))
        if is_odd or gaps.is_too_common(end, count, others):
            sentence = f"Kept {{n}} value(s) of {end:g}; if it marks gaps, add it to"
            notes.add(f"{sentence} {setting('missing_values')}", count, code="kept_code")
