"""Choose among rows that hold different series: observed or predicted, validated or raw."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.joining.repeats import too_many_conflicts
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import example, setting
from surgemax.records.gauges.tables.columns import chosen_column, is_time_part
from surgemax.records.gauges.tables.table import Table, distinct, matches
from surgemax.records.gauges.text.decoding import fold

_MOST_KINDS = 12
_OBSERVED = re.compile(r"\b(?:obs\w*|measured|mesure\w*|gemeten|gemessen|wlo|verified|valid\w*)\b")
_RAW = re.compile(r"\b(?:raw|brute?s?|prelim\w*|provisional|unvalid\w*|unchecked)\b")


def wanted_values(choices: Sequence[str]) -> dict[str, list[str]]:
    """Turn `COLUMN=VALUE` texts into each column's values, the preferred one first."""
    wanted: dict[str, list[str]] = {}
    for choice in choices:
        column, _, value = choice.partition("=")
        wanted.setdefault(column.strip(), []).append(value.strip())
    return wanted


def choice_columns(table: Table, choices: Sequence[str]) -> list[int]:
    """The columns by which rows are chosen."""
    return [chosen_column(table, name, "rows") for name in wanted_values(choices)]


def choose_rows(table: Table, choices: Sequence[str], notes: Notes) -> tuple[Table, np.ndarray]:
    """Keep the rows that `choices` name. Return them with their ranks, of which 0 is best."""
    kept, rank = np.ones(len(table), bool), np.zeros(len(table), int)
    for name, values in wanted_values(choices).items():
        column = chosen_column(table, name, "rows")
        texts, index = distinct(table.columns[column])
        held = [text.casefold().removesuffix(".0") for text in texts]
        values = [
            part.strip().removesuffix(".0")
            for value in map(str.casefold, values)
            for part in ([value] if value in held else value.split(","))
        ]
        order = np.array([values.index(text) if text in values else -1 for text in held])[index]
        if (order < 0).all():
            sentence = (
                f"Left out {{n}} file(s) with no chosen value in column {table.title(column)}"
            )
            notes.add(sentence, first=f"{table.label}; {_listed(texts)}", code="other_rows")
        kept &= order >= 0
        rank = rank * len(values) + order
    notes.add("Left out {n} row(s) other than the chosen ones", (~kept).sum(), code="other_rows")
    return table.keep(kept), rank[kept]


def outranked(time: np.ndarray, valid: np.ndarray, rank: np.ndarray, notes: Notes) -> np.ndarray:
    """Mask the rows for whose time a preferred row has a valid level."""
    times, index = np.unique(time, return_inverse=True)
    best = np.full(len(times), rank.max())
    np.minimum.at(best, index[valid], rank[valid])
    superseded = rank > best[index]
    notes.add(
        "Left out {n} row(s) for whose time there is a preferred one",
        superseded.sum(),
        code="outranked",
    )
    notes.add(
        "Kept {n} level(s) of a less preferred kind, such as raw, for lack of others",
        (valid & ~superseded & (rank > rank[valid].min(initial=rank.max()))).sum(),
        code="less_preferred",
    )
    return superseded


def check_one_series(
    table: Table, time: list[int], level: list[int], rank: np.ndarray | None
) -> None:
    """Refuse a table in which a column tells several series apart. `rank` is from `choose_rows`."""
    kinds = {
        column: distinct(table.columns[column])
        for column, cells in enumerate(table.samples)
        if column not in time + level
        and not words.TIME_PARTS["second"].fullmatch(fold(table.names[column]))
        and 0 < len(set(cells)) <= _MOST_KINDS
        and not (_holds_hours(cells) and is_time_part(table, column))
    }
    kinds = {column: kind for column, kind in kinds.items() if 1 < len(kind[0]) <= _MOST_KINDS}
    for column, (texts, _) in kinds.items():
        folded = list(map(fold, texts))
        predicted = [bool(words.PREDICTED.search(text)) for text in folded]
        if (
            rank is None
            and all(texts)
            and any(predicted)
            and not all(predicted)
            and any(map(_OBSERVED.search, folded))
        ):
            raise _several_series(table, column, texts)
    if not kinds or not time or not level:
        return
    dated = matches(table.columns[time[0]], r"\d") & matches(table.columns[level[0]], r"\d")
    joined = pc.binary_join_element_wise(*(table.columns[column] for column in time), " ")
    stamps, levels = (
        cells.dictionary_encode().indices.to_numpy().astype(np.int64)[dated]
        for cells in (joined, table.columns[level[0]])
    )
    if rank is not None:
        stamps = stamps * (rank.max() + 1) + rank[dated]
    if len(stamps) == 0 or (total := int(np.count_nonzero(np.bincount(stamps)))) == len(stamps):
        return
    conflicts = _conflicts(stamps, levels)
    left = {
        c: _conflicts(stamps * _MOST_KINDS + index[dated], levels)
        for c, (_, index) in kinds.items()
    }
    best = min(left, key=lambda c: (left[c], all(map(words.NUMBER.fullmatch, kinds[c][0]))))
    if too_many_conflicts(conflicts, total) and left[best] < 0.7 * conflicts:
        raise _several_series(table, best, kinds[best][0])


def _holds_hours(cells: list[str]) -> bool:
    """Sensors may be numbered 1, 2 and 3, but seldom up to 18."""
    return any(cell.isdecimal() and int(cell) >= 18 for cell in cells)


def _conflicts(keys: np.ndarray, levels: np.ndarray) -> int:
    """Count the rows that repeat a key with another level."""
    return len(np.unique(keys * (levels.max() + 1) + levels)) - len(np.unique(keys))


def _listed(texts: list[str]) -> str:
    return "it has " + ", ".join(repr(text[:60]) for text in texts[:_MOST_KINDS])


def _several_series(table: Table, column: int, texts: list[str]) -> SurgemaxError:
    def unlikeness(text: str) -> tuple[bool, ...]:
        name = fold(text)
        signs = (_OBSERVED.search(name), words.LEVEL_NAME.search(name), name)
        return (
            bool(words.PREDICTED.search(name)),
            words.names_other(name) or name == words.DISCHARGE_OR_QUALITY,
            bool(_RAW.search(name)),
            *(not s for s in signs),
        )

    choice = example("rows", f"{table.name_or_number(column)}={min(texts, key=unlikeness)}")
    return SurgemaxError(
        f"{table.label} holds several series, told apart by column {table.title(column)}: "
        f"{_listed(texts)}. Set {setting('rows')} to the observed one, such as {choice}. "
        "Name a second value to fill the first one's gaps.",
        code="several_series",
    )
