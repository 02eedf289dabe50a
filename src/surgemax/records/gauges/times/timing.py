"""Find a table's time wherever and however it is written, and read it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, parse_date_order, setting
from surgemax.records.gauges.problems import UnusableError
from surgemax.records.gauges.readings import to_seconds
from surgemax.records.gauges.tables import columns
from surgemax.records.gauges.tables.formats import MEDS
from surgemax.records.gauges.tables.table import Table, mostly
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.times import counts
from surgemax.records.gauges.times.dates import SHORT_YEARS, full_year
from surgemax.records.gauges.times.stamps import Stamps, are_run_together, parse_stamps, stamp_texts

_PART_RANGES = ((1700, 2199), (1, 12), (1, 31), (0, 24))
_MOST_PARTS = 7
_HALF_DAY_ROW = re.compile(r"(?:1[7-9]|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d[12]")


def find_time(table: Table, options: ReadOptions) -> list[int]:
    """Return the columns that make up the time."""
    form = options.time_format
    if options.time_column is not None:
        return columns.time_columns(table, options.time_column)
    if form and "%" in form:
        return _formatted_columns(table, form)
    try:
        time = columns.time_columns(table, None)
    except SurgemaxError:
        if any(mostly(words.STAMP, cells) for cells in table.samples):
            raise
        if other := _date_parts(table) or _counting_column(table):
            return other
        raise
    name = table.names[time[0]]
    if _holds_counts(table, time) and not form:
        evident = counts.evident_format(table.columns[time[0]], table, name)
        return time if evident else _date_parts(table) or time
    return time


def read_stamps(
    table: Table, time: list[int], qualifiers: list[int], options: ReadOptions, notes: Notes
) -> Stamps:
    """Read the columns `time`, completed by their `qualifiers`."""
    form, name = options.time_format, table.names[time[0]]
    if form and "%" in form:
        notes.routine(f"Read times as {form} in {{n}} file(s)", code="time_format")
        if "%y" in form:
            notes.add(SHORT_YEARS, code="short_years")
        return _formatted(_joined([table.columns[column] for column in time]), form, table.label)
    if all(map(_HALF_DAY_ROW.fullmatch, table.samples[time[0]])) and len(table.names) > 12:
        raise wide_rows(table)
    if _holds_counts(table, time, form) and len(time) == 1:
        clock, zone = counts.read_counts(table.columns[time[0]], table, name, form, notes)
        return Stamps.in_zone(table.columns[time[0]], clock, zone)
    if _holds_counts(table, time, form):  # a day number, then a time of day
        days, _ = counts.read_counts(table.columns[time[0]], table, name, form, notes)
        cells = list(table.columns)
        cells[time[0]] = pa.array(days.astype("datetime64[D]").astype(str))
        table = replace(table, columns=cells)
    order = parse_date_order(options.date_order) if options.date_order else None
    spelled = fold(name).replace(" ", "")
    usual = "dmy" if "ddmmyy" in spelled else "mdy" if "mmddyy" in spelled else None
    if table.format == MEDS and table.samples[time[0]][0].upper().endswith(("AM", "PM")):
        usual = "dmy"  # the archive's older spelling
    return parse_stamps(stamp_texts(table, time, qualifiers), table, name, order, usual, notes)


def wide_rows(table: Table) -> UnusableError:
    """The refusal for a layout in which choosing one column would keep one hour a day."""
    return UnusableError(
        f"{table.label} has a day or half a day in each row, with a column for each hour or each "
        "daily figure. Save it with one time and one hourly level in each row.",
        code="wide_rows",
    )


def _holds_counts(table: Table, time: list[int], form: str | None = None) -> bool:
    cells = table.samples[time[0]]
    if not mostly(counts.COUNT, cells) or (are_run_together(cells) and not form):
        return False
    return len(time) == 1 or mostly(words.NUMERIC_STAMP, cells)


def _sampled_numbers(table: Table, column: int) -> np.ndarray:
    cells = table.samples[column]
    numbers = [float(cell.replace(",", ".")) for cell in cells if counts.COUNT.fullmatch(cell)]
    return np.array(numbers if len(numbers) >= 0.9 * len(cells) else [])


def _date_parts(table: Table) -> list[int]:
    """Year, month, day and hour side by side, after a counter or a station's number."""
    numbers = [_sampled_numbers(table, column) for column in range(len(table.names))]

    def within(column: int, low: int, high: int, whole: bool = True) -> bool:
        cells = numbers[column]
        inside = (cells >= low) & (cells <= high) & ((cells % 1 == 0) | (not whole))
        return bool(len(cells) and inside.all())

    for start in range(len(numbers) - 4):
        if all(within(start + i, *bounds, whole=i < 3) for i, bounds in enumerate(_PART_RANGES)):
            end = start + 4
            while end < min(start + 6, len(numbers) - 1) and within(end, 0, 59):
                end += 1
            return list(range(start, end))
    return []


def _counting_column(table: Table) -> list[int]:
    """A column that only ever rises or falls; best one called a time, and not a row number."""
    steps = [np.diff(_sampled_numbers(table, column)) for column in range(len(table.names))]
    found = [c for c, step in enumerate(steps) if len(step) and abs(np.sign(step).mean()) > 0.9]
    found.sort(
        key=lambda c: (
            not words.TIME_NAME.search(fold(table.names[c])),
            columns.counts_rows(table, c),
        )
    )
    return found[:1]


def _joined(cells: list[pa.Array]) -> pa.Array:
    return pc.binary_join_element_wise(*cells, " ")


def _parsed(texts: pa.Array, form: str) -> np.ndarray:
    times = pd.to_datetime(texts.to_pylist(), format=form, errors="coerce", utc=True)
    if "%y" in form:  # strptime takes 68 for 2068
        years = times.year.to_numpy()
        times = times.where(full_year(years) >= years, times - pd.DateOffset(years=100))
    return to_seconds(times.tz_localize(None).to_numpy())


def _formatted(texts: pa.Array, form: str, label: str) -> Stamps:
    clock = _parsed(texts, form)
    if np.isnat(clock).all():
        raise SurgemaxError(
            f"{label}: {texts[0].as_py()[:60]!r} does not fit {form!r}. Correct "
            f"{setting('time_format')}; the cells of several time columns are joined by spaces.",
            code="bad_time",
        )
    return Stamps.in_zone(texts, clock, "UTC" if "%z" in form.lower() else None)


def _formatted_columns(table: Table, form: str) -> list[int]:
    """The first run of columns that fits the format, or else the first column, to be quoted."""
    rows = np.linspace(0, len(table) - 1, 9).astype(int)
    cells = [column.take(rows) for column in table.columns]
    for start in range(len(cells)):
        for end in range(min(start + min(len(form.split()), _MOST_PARTS), len(cells)), start, -1):
            if np.isnat(_parsed(_joined(cells[start:end]), form)).mean() < 0.5:
                return list(range(start, end))
    return [0]
