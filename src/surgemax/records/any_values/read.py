"""Read a table of block maxima or a dated series, whichever the input is."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.any_values.cells import file_cells, frame_cells
from surgemax.records.any_values.maxima import maxima_frame, named_columns, years_in
from surgemax.records.any_values.steps import Regular, regular, standard_time
from surgemax.records.any_values.values import numbers, value_column, with_traces, without_codes
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.levels import flags, gaps
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.passing import passing_faults
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables import columns, rows, selection
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.statements import table_header
from surgemax.records.gauges.tables.table import Table, matches, mostly
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.times import timing
from surgemax.records.gauges.times.stamps import Stamps, are_run_together
from surgemax.records.gauges.validation import check_options

Input: TypeAlias = pd.DataFrame | pd.Series | Path | str
_YEARLY = np.timedelta64(200, "D")  # dates as far apart are those of annual maxima
_SUMMARY = "mean|average|median|total|sum|std|sd|max(imum)?|min(imum)?"
_REMARK = rf"(?i)^({'|'.join(words.COMMENT_MARKS)}|({_SUMMARY})\b)"
_MONTH = re.compile(r"\d{4}[-/](?:0[1-9]|1[0-2])")


@dataclass(frozen=True, eq=False)
class Values:
    """A table of maxima from `maxima_frame`, or a series. `quantity` is its column's name."""

    label: str
    quantity: str
    content: pd.DataFrame | Regular


def read_values(
    data: Input, options: ReadOptions, first_month: int, minima: bool, notes: Notes
) -> Values:
    """Values keep their unit, and nothing is asked of them that is only true of the sea."""
    check_options(options)
    if not isinstance(data, Path | str):
        return _from_table(frame_cells(data), options, first_month, minima, notes)
    with passing_faults(str(data)):
        cells = file_cells(Path(data), options, notes)
        if isinstance(cells, Readings):
            return _from_readings(cells, options, notes)
        return _from_table(cells, options, first_month, minima, notes)


def _from_readings(readings: Readings, options: ReadOptions, notes: Notes) -> Values:
    readings = readings.keep(~np.isnat(readings.stamps.clock))
    values = without_codes(readings.values, readings.header.null, options, notes)
    values[gaps.rejected_rows(readings.verdicts, ~np.isnan(values), notes)] = np.nan
    series = regular(readings.table, standard_time(readings.stamps), values, notes)
    unit = f" ({readings.header.unit})" if readings.header.unit else ""
    return Values(readings.table.label, f"{options.level_column or 'Value'}{unit}", series)


def _from_table(
    table: Table, options: ReadOptions, first_month: int, minima: bool, notes: Notes
) -> Values:
    if options.rows:
        table = selection.choose_rows(table, options.rows, notes)[0]
        if not len(table):
            raise SurgemaxError(f"{table.label} has no row with {options.rows}.", code="no_data")
    roles, table = named_columns(table), _with_days(table)
    years = years_in(table, roles["year"]) if "year" in roles else None
    # With a row for each year, a date says only when the maximum came.
    is_yearly = years is not None and len(np.unique(years[~np.isnan(years)])) > len(table) / 2
    time = [] if is_yearly else _time_columns(table, options)
    taken = time + selection.choice_columns(table, options.rows or ())
    stamps = None
    if time:
        qualifiers = columns.qualifier_columns(table, time)
        stamps, taken = (
            timing.read_stamps(table, time, qualifiers, options, notes),
            taken + qualifiers,
        )
        dates = np.unique(stamps.clock[~np.isnat(stamps.clock)])
        is_yearly = len(dates) > 1 and np.median(np.diff(dates)) > _YEARLY
    if time and not is_yearly:
        roles = {role: column for role, column in roles.items() if role == "year"}
    if options.level_column is not None:
        chosen = columns.chosen_column(table, str(options.level_column), "level_column")
        roles = {role: c for role, c in roles.items() if c != chosen or role == "year"}
    if options.flag_column is not None:
        taken.append(columns.chosen_column(table, options.flag_column, "flag_column"))
    taken += roles.values()
    column = value_column(table, taken, options, minima, notes)
    kept = _data_rows(table, stamps, years, column, notes)
    table = with_traces(table.keep(kept), column, notes)
    values = without_codes(numbers(table, column, notes), table_header(table).null, options, notes)
    verdicts = (
        flags.table_verdicts(table, [*taken, column], options, notes)
        if time or options.bad_flags
        else {}
    )
    values[gaps.rejected_rows(verdicts, ~np.isnan(values), notes)] = np.nan
    used = {
        "dates": time,
        "values": [column],
        **{f"`{r}`": [c] for r, c in roles.items() if c not in time},
    }
    parts = (
        f"{role} from column {' + '.join(map(table.title, each))}"
        for role, each in used.items()
        if each
    )
    notes.routine(f"Took {', '.join(parts)}", code="columns")
    quantity = table.names[column] or "Value"
    if stamps:
        times = standard_time(stamps.keep(kept))
        if not is_yearly:
            return Values(table.label, quantity, regular(table, times, values, notes))
        years = (times.astype("datetime64[M]").view(np.int64) - first_month + 1) // 12 + 1970
    elif years is not None:
        years = years[kept]
    return Values(table.label, quantity, maxima_frame(table, roles, values, years, notes))


def _time_columns(table: Table, options: ReadOptions) -> list[int]:
    """None for a table without dates, whose numbers the gauge reader might take for times."""
    has_dates = any(
        mostly(words.STAMP, cells)
        or (mostly(words.NUMERIC_STAMP, cells) and words.TIME_NAME.search(fold(name)))
        for name, cells in zip(table.names, table.samples, strict=True)
    )
    first = table.samples[0]
    roles = named_columns(table)
    in_parts = len(table.names) > 3 and "year" in roles and not {"size", "missing"} & set(roles)
    run_together = len(table.names) > 1 and are_run_together(first)
    if has_dates or in_parts or run_together or options.time_column or options.time_format:
        return timing.find_time(table, options)
    return []


def _with_days(table: Table) -> Table:
    """Date a monthly series, written as 1998-03 or as a year and a month, on the first."""
    names, cells = list(map(fold, table.names)), list(table.columns)
    parts = {
        part: column
        for part in ("year", "month", "day")
        for column, name in enumerate(names)
        if words.TIME_PARTS[part].fullmatch(name)
    }
    for column, sample in enumerate(table.samples):
        if (
            sample
            and all(map(_MONTH.fullmatch, sample))
            and len({s[:4] for s in sample}) < len(table) / 2
        ):
            cells[column] = pc.replace_substring_regex(
                cells[column], r"^(\d{4})[-/](\d\d)$", r"\1-\2-01"
            )
    if set(parts) == {"year", "month"} and not any(mostly(words.STAMP, s) for s in table.samples):
        day = pa.array(["1"] * len(table))
        return replace(table, names=[*table.names, "day"], columns=[*cells, day])
    return replace(table, columns=cells)


def _data_rows(
    table: Table, stamps: Stamps | None, years: np.ndarray | None, column: int, notes: Notes
) -> np.ndarray:
    """Mask the rows that are no footer or remark."""
    if stamps:
        return rows.data_rows(table, stamps, column, Header(), notes)
    kept = ~matches(table.columns[0], _REMARK)
    if len(table.names) == 1:  # a summary's figure then stands below its word
        is_word = matches(table.columns[0], rf"(?i)^({_SUMMARY})\W*$")
        is_name = np.array(table.columns[0]) == table.names[0]
        kept[1:] &= ~(is_word & ~is_name)[:-1]
    if years is not None:
        lost = kept & np.isnan(years) & matches(table.columns[column], r"\d")
        if lost.any():
            raise SurgemaxError(
                f"{table.where(lost.argmax())}: cannot read the year. Correct it.", code="bad_year"
            )
        kept &= ~np.isnan(years)
    if (shifted := table.misaligned & kept).any():
        raise SurgemaxError(
            f"{table.where(shifted.argmax())}: the row has more or fewer cells than the table has "
            "columns. Correct it; decimal commas need semicolons between the cells.",
            code="misaligned_row",
        )
    first = table.where((~kept).argmax())
    notes.add("Skipped {n} line(s) of other text", (~kept).sum(), first, "skipped_lines")
    return kept
