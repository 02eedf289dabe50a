"""Interpret a table with a row for each block."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.any_values.values import EXTREME, numbers
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.tables.columns import counts_rows
from surgemax.records.gauges.tables.table import Table, matches, mostly
from surgemax.records.gauges.text.decoding import fold

_STEPS = r"(?:n|num|number|count|days|hours|months|values)(?: of)?"
_SHARE = r"(?:share|fraction|frac|prop|proportion|percent|percentage|pct)(?: of)?"
_ROLES = {
    "observed": rf"(?:{_STEPS} ?)?(?:observed|not ?na|valid|present)(?: {_STEPS})?|n ?obs|count",
    "size": rf"(?:block ?)?(?:size|length)|(?:{_STEPS} )?(?:expected|total)(?: {_STEPS})?|n",
    "missing": rf"(?:(?:{_STEPS}|{_SHARE}) ?)?missing(?: (?:{_STEPS}|{_SHARE}))?",
    "coverage": rf"(?:coverage|completeness|complete)(?: {_SHARE})?|{_SHARE} (?:observed|complete)",
    "ecdf": "ecdf",
}
_YEAR_OR_SEASON = re.compile(rf"(?:{words.YEAR.pattern})(?:[-/](?:\d\d){{1,2}})?")


def named_columns(table: Table) -> dict[str, int]:
    """The columns of the year and of what is known about the gaps, by their role."""
    found: dict[str, int] = {}
    for role, pattern in {"year": words.YEAR_NAME.pattern, **_ROLES}.items():
        names = (fold(re.sub(r"[(\[].*", "", name)) for name in table.names)
        named = [column for column, name in enumerate(names) if re.fullmatch(pattern, name)]
        if len(named) > 1:
            raise _ambiguous(table, named, f"could each be `{role}`. Rename or remove one")
        found |= dict.fromkeys([role], named[0]) if named else {}
    numeric = [c for c, cells in enumerate(table.samples) if any(map(_is_numeric, cells))]
    if "year" not in found and len(numeric) > 1:
        # Levels in millimetres can look like years too, so only a first column is taken for them.
        first = next((c for c in numeric if _holds_years(table, c) or not counts_rows(table, c)), 0)
        found |= {"year": first} if _holds_years(table, first) and first != numeric[-1] else {}
    if set(numeric) <= set(found.values()):  # as in `year,observed` or `year,total`
        found = {role: column for role, column in found.items() if role == "year"}
    return found


def years_in(table: Table, column: int) -> np.ndarray:
    """Each row's year, or NaN. A season such as 1998/99 has that in which it starts."""
    texts = table.columns[column].to_pylist()
    plain = (re.sub(r"^(\d)[.,' ](\d{3})$", r"\1\2", text.removeprefix("WY")) for text in texts)
    cells = (re.sub(r"^(\d{4})[-/](?:\d\d){1,2}$|,0+$", r"\1", text) for text in plain)
    years = pd.to_numeric(pd.Series(cells), errors="coerce").to_numpy(float)
    return np.where(years % 1 == 0, years, np.nan)


def maxima_frame(
    table: Table, roles: dict[str, int], values: np.ndarray, years: np.ndarray | None, notes: Notes
) -> pd.DataFrame:
    """`maximum` in order of `year`, with whichever of `observed`, `size` and `ecdf` are given."""
    known = {"maximum": values, **_counts(table, roles, values, notes)}
    if "ecdf" in roles:
        ecdf = known["ecdf"] = numbers(table, roles["ecdf"], notes)
        faulty = ~np.isnan(values) & ~((ecdf >= 0) & (ecdf <= 1))
        _refuse(table, faulty, "`ecdf` must lie between 0 and 1", "bad_ecdf")
    frame = pd.DataFrame(known if years is None else {"year": years.astype(int), **known})
    if years is not None:
        if (again := frame["year"].duplicated().to_numpy()).any():
            year = years[again.argmax()]
            raise SurgemaxError(
                f"{table.where(again.argmax())}: the year {year:.0f} is also in {table.line_word} "
                f"{table.lines[(years == year).argmax()]}. Keep one row for each block, or give a "
                "series its dates. If blocks start in another month, set `first_month` "
                "(--first-month).",
                code="repeated_year",
            )
        frame = frame.sort_values("year")
    if (empty := np.isnan(values)).any():
        first = table.where(empty.argmax())
        notes.add("Left out {n} block(s) with no value", empty.sum(), first, "empty_block")
    return frame.dropna(subset="maximum").reset_index(drop=True)


def _counts(
    table: Table, roles: dict[str, int], values: np.ndarray, notes: Notes
) -> dict[str, np.ndarray]:
    """Where only a share is known, `size` is 1."""
    given = [role for role in ("observed", "missing", "coverage") if role in roles]
    if not given:
        if "size" in roles:
            sentence = f"Did not use column {table.title(roles['size'])}, for lack of `observed`"
            notes.add(sentence, code="unused_column")
        return {}
    sized = "size" in roles
    size = numbers(table, roles["size"], notes, whole=True) if sized else np.ones(len(table))
    each = [_observed(table, role, roles[role], size, sized, notes) for role in given]
    if not sized and given[:2] == ["observed", "missing"] and each[0] is None is each[1]:
        seen, lost = (numbers(table, roles[role], notes, whole=True) for role in given[:2])
        size, each = seen + lost, [seen]
    observed = next((counts for counts in each if counts is not None), None)
    if observed is None:
        remedy = "Add a column `size`, or put % in its name, or give shares from 0 to 1"
        raise _ambiguous(table, [roles[given[0]]], f"could be a count or a percentage. {remedy}")
    filled, title = ~np.isnan(values), table.title(roles[given[0]])
    _refuse(table, filled & np.isnan(observed + size), "a count is absent", "bad_count")
    outside = (observed < 0) | (observed > size)
    _refuse(table, outside, f"column {title} is below 0 or above the block's size", "bad_count")
    contrary = np.where(filled, observed == 0, observed > 0)
    problem = f"by column {title} the block is empty but has a value, or the reverse"
    _refuse(table, contrary, problem, "bad_count")
    return {"observed": observed, "size": size}


def _observed(
    table: Table, role: str, column: int, size: np.ndarray, sized: bool, notes: Notes
) -> np.ndarray | None:
    """What one column implies for `observed`. None for numbers above 1 with nothing to scale by."""
    name, cells = table.names[column], list(table.columns)
    percent = re.search(r"(?i)%|pct|percent", name) or matches(cells[column], "%").any()
    cells[column] = pc.utf8_rtrim(cells[column], "% ")
    is_share = role == "coverage" or re.search(_SHARE, fold(name))
    counts_thousands = bool((size >= 1000).any()) and not (percent or is_share)
    given = numbers(replace(table, columns=cells), column, notes, counts_thousands)
    is_whole, is_small = not np.nansum(given % 1), not (given > 1).any()
    if sized and not (percent or is_share) and (is_whole or (role == "observed" and not is_small)):
        part = given
    elif percent or is_small:
        part = size * given / (100 if percent else 1)
        notes.routine(
            f"Read column {table.title(column)} as a {'percentage' if percent else 'share'}"
        )
        # Whole values, unless rounding would make a block of a few steps complete or empty.
        part = np.where(size > 100, np.round(part), part)
    else:
        return None
    return size - part if role == "missing" else part


def _is_numeric(cell: str) -> bool:
    return bool(words.NUMBER.fullmatch(cell.rstrip("% ")) or _YEAR_OR_SEASON.fullmatch(cell))


def _holds_years(table: Table, column: int) -> bool:
    is_values = any(pattern.search(fold(table.names[column])) for pattern in EXTREME.values())
    return not is_values and mostly(_YEAR_OR_SEASON, table.samples[column])


def _refuse(table: Table, faulty: np.ndarray, problem: str, code: str) -> None:
    if faulty.any():
        row = faulty.argmax()
        text = f"{table.where(row)} ({table.row_text(row)[:60]}): {problem}. Correct the row."
        raise SurgemaxError(text, code=code)


def _ambiguous(table: Table, columns: Sequence[int], problem: str) -> SurgemaxError:
    listed = " and ".join(map(table.title, columns))
    return SurgemaxError(f"{table.label}: column {listed} {problem}.", code="ambiguous_column")
