"""Separate rows of data from other text, and refuse rows whose time cannot be right."""

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.records.gauges import limits
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import setting
from surgemax.records.gauges.problems import UnusableError
from surgemax.records.gauges.tables.header import Header, read_header
from surgemax.records.gauges.tables.layout import names_columns
from surgemax.records.gauges.tables.table import Table, matches, mostly
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.times.stamps import Stamps

_DAY = 86_400
_MOST_UNDATED_VALUES = 3  # a total or an average below the data; more is a damaged file
_MOST_UNDATED_LINES = 2000
_MOST_YEARS = 500


def data_rows(table: Table, stamps: Stamps, level: int, header: Header, notes: Notes) -> np.ndarray:
    """Mask the rows that have a time. The others must be text, such as a footer."""
    dated = ~np.isnat(stamps.clock)
    if not dated.all():
        _check_undated(table.keep(~dated), stamps.keep(~dated), level, header, notes)
    if (shifted := table.misaligned & dated).any():
        row = shifted.argmax()
        raise SurgemaxError(
            f"{table.where(row)}: the row has more or fewer cells than the table has columns, so "
            "its level is uncertain. Correct it; decimal commas need semicolons between the cells.",
            code="misaligned_row",
        )
    if table.placed and len(placed := np.flatnonzero(np.isin(table.lines, table.placed) & dated)):
        sentence = "Placed the cells of {n} row(s) with a blank by their position"
        notes.add(sentence, len(placed), table.where(placed[0]), code="placed_cells")
    return dated


def check_times(table: Table, stamps: Stamps) -> None:
    """Refuse mistyped years and files of daily values."""
    first, last = (np.datetime64(f"{year}") for year in (limits.FIRST_YEAR, limits.LAST_YEAR + 1))
    if (outside := (stamps.clock < first) | (stamps.clock >= last)).any():
        row = outside.argmax()
        raise SurgemaxError(
            f"{table.where(row)}: {stamps.shown(row)} lies outside the years "
            f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}. Correct the year or remove the row.",
            code="bad_time",
        )
    check_not_daily(table, stamps.clock)
    steps = np.diff(stamps.clock).astype(np.int64)
    in_order = len(steps) > 10 and np.mean(np.abs(steps) <= _DAY) > 0.8
    jumps = (np.abs(steps[:-1]) > 360 * _DAY) & (np.abs(steps[:-1] + steps[1:]) <= _DAY / 4)
    if in_order and jumps.any():
        row = jumps.argmax() + 1
        raise SurgemaxError(
            f"{table.where(row)}: {stamps.shown(row)} is a year or more away from the "
            "rows on both sides. Correct the year or remove the row.",
            code="bad_time",
        )


def note_early_midnights(table: Table, clock: np.ndarray, notes: Notes) -> None:
    """Report a 00:00 that is out of order: it may be 24:00, or a lost hour."""
    seconds = clock.view(np.int64)
    rows = np.flatnonzero(np.diff(seconds) < 0) + 1
    rows = rows[seconds[rows] % _DAY == 0]
    before = seconds[rows - 1] - seconds[rows]
    after = seconds.take(rows + 1, mode="clip") - seconds[rows]
    ascending = (rows > 1) & (seconds[rows - 2] < seconds[rows - 1])
    ends_day = ascending & (before >= _DAY - 3600) & (before < _DAY)
    if ends_day.any():
        text = (
            "Found {n} row(s) stamped 00:00 after the last hour of the same date, and read them as "
            "stamped. If they end that day, their levels are a day early: write 24:00"
        )
        notes.add(
            Message(text, Weight.REVIEW, code="early_midnight"),
            ends_day.sum(),
            table.where(rows[ends_day][0]),
        )
    # The rows on both sides are later and close together, unlike where a pasted file restarts.
    between = (after > 0) & (np.abs(after - before) <= 3 * 3600)
    lost_hour = between & (np.minimum(before, after) < _DAY) & ~ends_day
    if lost_hour.any():
        text = (
            "Read {n} row(s) with 00:00 or no hour as midnight, though the rows on both sides are "
            "later. Fill in the hour or remove the row"
        )
        notes.add(
            Message(text, Weight.REVIEW, code="lost_hour"),
            lost_hour.sum(),
            table.where(rows[lost_hour][0]),
        )


def check_not_daily(
    table: Table, clock: np.ndarray, days: float = 0.95, dates_only: bool = False
) -> None:
    """Refuse clock readings that are all at least `days` apart, and dates without a time of day."""
    if dates_only and len(np.unique(clock)) <= len(clock) / 2:
        raise SurgemaxError(
            f"{table.label}: the dates repeat and have no time of day. If another column holds it, "
            f"set {setting('time_column')} to both, such as 1,2."
        )
    steps = np.diff(clock).view(np.int64)
    if dates_only or (len(steps) >= 6 and np.abs(steps).min() >= days * _DAY):
        kind = "values (dates without a time of day)" if dates_only else "or coarser values"
        raise UnusableError(
            f"{table.label} holds daily {kind}, in which a storm surge cannot be seen. "
            "Download the hourly record instead, or give this one to `surgemax fit`, which fits "
            "the maxima of any series.",
            code="too_coarse",
        )


def check_not_yearly(table: Table) -> None:
    """Refuse a table with a row for each year, whose years could pass for a count of hours."""
    if not 3 <= len(table) <= _MOST_YEARS:
        return
    has_stamps = any(mostly(words.STAMP, cells) for cells in table.samples)
    for column, name in enumerate(table.names):
        is_named = words.YEAR_NAME.fullmatch(fold(name))
        may_be = is_named or not (column or has_stamps or len(table.names) > 4)
        cells = table.columns[column].to_pylist()
        if may_be and mostly(words.YEAR, cells) and len(set(cells)) > 0.9 * len(cells):
            raise UnusableError(
                f"{table.label} has a row for each year (column {table.title(column)}), not hourly "
                "levels. For a table of maxima, use `surgemax fit` (`surgemax.fit_maxima`).",
                code="table_of_maxima",
            )


def _check_undated(table: Table, stamps: Stamps, level: int, header: Header, notes: Notes) -> None:
    has_value = matches(table.columns[level], f"^(?:{words.NUMBER.pattern})$")
    has_value &= ~matches(table.columns[0], r"^(#|%|//)")
    like_time = matches(stamps.texts, r"^\W*\d|^[^#%]*\d:\d\d") & matches(stamps.texts, r"\d\D*\d")
    unlabelled = has_value & (matches(stamps.texts, r"^[^\pL]*$|^\W*#") | like_time)
    faulty = has_value & like_time
    if not faulty.any() and unlabelled.sum() > _MOST_UNDATED_VALUES:
        faulty = unlabelled
    if not faulty.any() and len(table) > _MOST_UNDATED_LINES and has_value.mean() > 0.5:
        faulty = has_value
    # A row written with another separator is one long cell that starts with a time.
    faulty |= ~has_value & matches(stamps.texts, r"^\d+[-/.]\d+[-/.]\d+.*[,;\t |]-?\d+[.,]\d+")
    if faulty.any():
        row = faulty.argmax()
        more = f", nor {faulty.sum() - 1:,} more" if faulty.sum() > 1 else ""
        settings = " or ".join(map(setting, ("date_order", "time_column", "time_format")))
        remedy = f"Set {settings}, or correct" if faulty.sum() > _MOST_UNDATED_VALUES else "Correct"
        raise SurgemaxError(
            f"{table.where(row)}: cannot read {stamps.texts[row].as_py()[:60]!r} as a date and "
            f"time{more}. {remedy} the file.",
            code="bad_time",
        )
    lines = [table.row_text(row) for row in range(min(len(table), _MOST_UNDATED_LINES))]
    _check_later_headers(table, lines, header)
    notes.add(
        "Skipped {n} line(s) without a time",
        len(table),
        f"{table.where(0)}, {lines[0][:40]!r}",
        code="skipped_lines",
    )


def _check_later_headers(table: Table, lines: list[str], header: Header) -> None:
    """Files pasted together repeat their header, which must then say the same."""
    head = {fold(line) for line in table.preamble}
    for row, line in enumerate(lines):
        if any(known.startswith(fold(line)) for known in head):
            continue
        later = read_header([line])
        differs = any(
            getattr(later, fact) not in (None, getattr(header, fact))
            for fact in ("station", "zone", "unit")
        )
        cells = [column[row].as_py() for column in table.columns]
        if differs or (names_columns(line) and all(cells[:2]) and not line.startswith("#")):
            raise SurgemaxError(
                f"{table.where(row)}: {line[:60]!r} says something that the top of the file does "
                "not. Move it to the top, or split the file there and give both parts.",
                code="later_header",
            )
