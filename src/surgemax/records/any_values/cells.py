"""A file, a DataFrame or a Series as one table of text."""

import re
from pathlib import Path
from statistics import mode

import numpy as np
import pandas as pd
import pyarrow as pa

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.providers import usgs
from surgemax.records.gauges.providers.registry import provider_of
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables import layout
from surgemax.records.gauges.tables.delimited import split_table
from surgemax.records.gauges.tables.formats import read_table
from surgemax.records.gauges.tables.parquet import as_text, parquet_table
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.text.unpacking import Unpacked, open_sources

# A water year such as 1998/99 and a month such as 1998-03 are cells of data too.
_NUMERIC = re.compile(rf"(?:{words.NUMBER.pattern}) ?%?|\d{{4}}[-/]\d{{1,4}}")
_SLIP = re.compile(r"[-+.]?\d\S*|(?:[a-z]+ |[<>~] ?)\d+[.,]\d+|(?i:-?inf\w*)|#[A-Z/0]+[!?]")
_ONE_COLUMN = "\t"


def file_cells(path: Path, options: ReadOptions, notes: Notes) -> Table | Readings:
    """The file's one table, or the readings of a format whose columns need no finding."""
    parts = [part for source in open_sources(path, notes) for part in _parts(source, options)]
    if len(parts) > 1:
        raise SurgemaxError(
            f"{path} holds {len(parts)} tables or sheets. Save the one to be fitted on its own.",
            code="several_tables",
        )
    if not parts:
        raise SurgemaxError(
            f"{path} holds no rows of numbers. Give a maximum, or a date and a value, in each row.",
            code="no_data",
        )
    return parts[0]


def frame_cells(data: pd.DataFrame | pd.Series) -> Table:
    """Spell the values without loss, so that they are checked just as a file's are."""
    if not isinstance(data, pd.DataFrame | pd.Series) or data.empty:
        raise SurgemaxError(
            f"Found no values in the {type(data).__name__}. Give a pandas DataFrame or Series.",
            code="no_data",
        )
    frame = data.to_frame(data.name or "") if isinstance(data, pd.Series) else data
    named = [(str(name), cells) for name, cells in frame.items()]
    index = frame.index
    # An unnamed index of integers is what is left of row numbers, unless all could be years.
    is_years = index.dtype.kind in "iu" and all(words.YEAR.fullmatch(str(i)) for i in index[:500])
    if index.dtype.kind not in "iu" or index.name or is_years:
        levels = (index.get_level_values(number) for number in range(index.nlevels))
        named = [(str(each.name or ""), each.to_series()) for each in levels] + named
    names, columns = [name for name, _ in named], [_spelled(cells) for _, cells in named]
    rows, label = np.arange(1, len(frame) + 1), f"The {type(data).__name__}"
    return Table(label, [], names, columns, rows, rows < 0, line_word="row")


def _spelled(cells: pd.Series) -> pa.Array:
    if isinstance(cells.dtype, pd.PeriodDtype):
        cells = cells.dt.start_time
    if isinstance(cells.dtype, pd.DatetimeTZDtype) or cells.dtype == object:
        cells = cells.astype("string")  # which keeps each time's offset
    return as_text(pa.chunked_array([pa.array(cells, from_pandas=True)]).combine_chunks())


def _parts(source: Unpacked, options: ReadOptions) -> list[Table | Readings]:
    aside = Notes()  # these speak of gauges, zones and units
    if source.is_netcdf:
        from surgemax.records.gauges.arrays.netcdf import read_netcdf  # netCDF4 is slow to load

        return [read_netcdf(source.text, source.label, options, aside)]
    if source.is_parquet:
        return [parquet_table(source.text, source.label)[0]]
    # USGS's reader wants a water level, and its files of discharge are plain tables.
    if (provider := provider_of(source)) and provider is not usgs:
        return [*provider.read(source, options, aside)]
    lines = layout.head_lines(source.text)
    dated = layout.find_layout(lines)
    cells = layout.split_line(lines[len(dated.head)], dated.separator) if dated else []
    if any(map(words.STAMP.fullmatch, cells)) or re.match(rb"\s*[\[{<]", source.text):
        table = read_table(source)
    else:
        plain = _undated_layout(lines) or dated
        table = split_table(source.text, plain, source.label) if plain else None
    return [table] if table else []


def _undated_layout(lines: list[str]) -> layout.Layout | None:
    """Rows of numbers, in as few as one column, under any lines of text."""
    found = {separator: _numeric_rows(lines, separator, 2) for separator in layout.SEPARATORS}
    separator = max(found, key=lambda each: len(found[each]))
    rows, single = found[separator], _numeric_rows(lines, _ONE_COLUMN, 1)
    if len(rows) < len(single) / 2 or (separator == "," and _are_decimals(lines, single)):
        separator, rows = _ONE_COLUMN, single
    if not rows:
        return None
    shapes = {row: [bool(_NUMERIC.fullmatch(c)) for c in cells] for row, cells in rows.items()}
    usual = mode(map(tuple, shapes.values()))
    start = first = next(row for row in rows if tuple(shapes[row]) == usual)
    # Rows with a gap or a slip may come before the first complete one.
    while start and _could_be_data(lines[start - 1], separator, usual):
        start -= 1
    head, cells = lines[:start], rows[first]
    if len(cells) == 1:
        names = [line.strip(' \t#"') for line in head if line.strip()][-1:]
    else:
        names = layout.column_names(head, separator, cells)
    return layout.Layout(separator, head, names if any(names) else [], max(len(cells), len(names)))


def _numeric_rows(lines: list[str], separator: str, fewest: int) -> dict[int, list[str]]:
    """The cells of each line that this separator cuts into numbers and words."""
    rows = {}
    for row, line in enumerate(lines):
        cells = layout.split_line(line, separator) if layout.is_content(line) else []
        numbers = [cell for cell in cells if re.match(r"[-+.]?\d", cell)]
        if len(cells) >= fewest and numbers and all(map(_NUMERIC.fullmatch, numbers)):
            rows[row] = cells
    return rows


def _are_decimals(lines: list[str], single: dict[int, list[str]]) -> bool:
    """Whether lines such as `1,23` are one number each: under one name, and with no year."""
    above = [line for line in lines[: min(single, default=0)] if line.strip()]
    wholes = [cells[0].partition(",")[0] for cells in single.values()]
    counts_rows = wholes[:3] in (["0", "1", "2"], ["1", "2", "3"]) and len(set(wholes)) > 9
    is_named = bool(above) and "," not in above[-1] and len(single) > len(above)
    return is_named and not counts_rows and not all(map(words.YEAR.fullmatch, wholes))


def _could_be_data(line: str, separator: str, usual: tuple[bool, ...]) -> bool:
    cells = layout.split_line(line, separator)
    numbers = [cell for cell, is_number in zip(cells, usual, strict=False) if is_number]
    fits = (cell.lower() in words.BLANKS or _SLIP.fullmatch(cell) for cell in numbers)
    return all(fits) or bool(words.YEAR.fullmatch(cells[0]))
