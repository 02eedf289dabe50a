"""Choose the column of values, and read it in whatever unit it has."""

import re
from collections.abc import Sequence

import numpy as np

from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.levels import gaps
from surgemax.records.gauges.levels.choice import preferred
from surgemax.records.gauges.levels.numbers import groups_thousands, parse_levels
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, setting
from surgemax.records.gauges.tables import columns
from surgemax.records.gauges.tables.table import Table, distinct
from surgemax.records.gauges.text.decoding import fold

EXTREME = {
    False: re.compile(r"\b(?:a?max(?:im\w+)?|ams|peak|highest)\b"),
    True: re.compile(r"\b(?:a?min(?:im\w+)?|lowest)\b"),
}
_LABEL = re.compile(
    r"\b(?:id|index|unnamed|code|cd|rank|lat|latitude|lon|longitude)\b"
    r"|^(?:(?:station|site|gauge)(?: no| number)?|block|row|no|month|day)\b(?: \d+s)?$"
)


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
        lambda c: EXTREME[minima].search(names[c]),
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
    return found[0]


def numbers(table: Table, column: int, notes: Notes, whole: bool = False) -> np.ndarray:
    """A column's numbers. 1,234 is over a thousand if they are `whole`, or beside such as 987."""
    texts = distinct(table.columns[column])[0]
    if not groups_thousands(texts):
        return parse_levels(table, column, "", notes)
    marked = next(text for text in texts if re.search(r"\d\D\d", text))
    certain = whole or bool(re.search("[ ']", marked))
    thousands = certain or any(re.fullmatch(r"-?\d{3}", text) for text in texts)
    if not certain and (thousands or "," in marked):
        meaning = "parts thousands" if thousands else "is a decimal mark"
        sentence = f"Assumed that the mark in {marked!r} {meaning}, in column {table.title(column)}"
        notes.add(sentence, code="number_mark")
    return parse_levels(table, column, "mm" if thousands else "", notes)


def without_codes(values: np.ndarray, options: ReadOptions, notes: Notes) -> np.ndarray:
    """Make gaps of codes such as -999. In an unknown unit, 99.9 may be the true record."""
    declared = options.missing_values or ()
    rounded = np.round(values.clip(-1e30, 1e30), 4)
    dropped = np.isin(values, declared) | (np.abs(values) >= gaps.FLOAT_FILL)
    notes.add("Dropped {n} value(s) that mark gaps", dropped.sum(), code="missing_code")
    suspect = np.isin(rounded, [*gaps.USUAL_CODES, -1, -9]) & ~dropped
    others = values[~suspect & ~dropped & ~np.isnan(values)]
    for code in np.unique(rounded[suspect]) if len(others) else ():
        rows, low, high = rounded == code, others.min(), others.max()
        apart = not (2 * low - high) <= code <= (2 * high - low) or code < 0 <= low
        repeats = np.unique(others[others >= np.median(others)], return_counts=True)[1].max()
        if apart and code in gaps.USUAL_CODES:
            dropped |= rows
            sentence = f"Dropped {{n}} row(s) with the missing-value code {code:g}"
            notes.add(sentence, rows.sum(), code="missing_code")
        elif not low <= code <= high or rows.sum() > 3 + 3 * repeats:
            sentence = f"Kept {{n}} value(s) of {code:g}; if it marks gaps, add it to"
            notes.add(f"{sentence} {setting('missing_values')}", rows.sum(), code="kept_code")
    if options.valid_range:
        outside = (values < options.valid_range[0]) | (values > options.valid_range[1])
        notes.add(
            "Dropped {n} value(s) outside the valid range", outside.sum(), code="out_of_range"
        )
        dropped |= outside
    return np.where(dropped, np.nan, values)
