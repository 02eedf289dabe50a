"""Lay a Parquet file out as a table of text, so that it is interpreted like any other."""

import json

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.arrays.attributes import header_from
from surgemax.records.gauges.passing import raise_if_passing
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.table import Table


def parquet_table(data: bytes, label: str) -> tuple[Table, Header]:
    """Return the flat columns, and what the `attrs` that pandas saves with them say."""
    try:
        file = pyarrow.parquet.ParquetFile(pa.BufferReader(data))
        if (count := file.metadata.num_rows) > limits.MOST_ROWS:
            raise SurgemaxError(
                f"{label} has more than {limits.MOST_ROWS:,} rows, the limit for one station. "
                "Thin it to hourly values first.",
                code="too_large",
            )
        stored = file.read(use_threads=False)
        fields = list(stored.schema)[: limits.MOST_COLUMNS]
        columns = [as_text(cells.combine_chunks()) for cells in stored.columns[: len(fields)]]
        attrs = dict(json.loads((stored.schema.metadata or {}).get(b"PANDAS_ATTRS", "{}")))
    except SurgemaxError:
        raise
    except (pa.ArrowException, OSError, ValueError, MemoryError) as error:
        raise_if_passing(error, label)
        raise SurgemaxError(
            f"{label} is a Parquet file that is cut short or damaged ({error}). Download it again.",
            code="damaged",
        ) from error
    lines, misaligned = np.arange(1, count + 1), np.zeros(count, bool)
    table = Table(label, [], list(map(_name, fields)), columns, lines, misaligned, "Parquet", "row")
    return table, header_from(attrs, {}, [], {}, label)


def _name(field: pa.Field) -> str:
    unit = (field.metadata or {}).get(b"units", b"").decode(errors="replace")
    return f"{field.name} ({unit})" if unit else field.name


def as_text(cells: pa.Array) -> pa.Array:
    """Spell a column's cells as a file of text would."""
    if isinstance(cells, pa.ExtensionArray):
        cells = cells.storage
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if pa.types.is_nested(cells.type) or "binary" in str(cells.type):
        cells = pa.nulls(len(cells))  # a list, a geometry or a UUID is neither time nor level
    if pa.types.is_timestamp(cells.type):
        zone = "UTC" if cells.type.tz else None
        rounded = pc.round_temporal(cells.cast(pa.timestamp(cells.type.unit)), unit="second")
        cells = rounded.cast(pa.timestamp("s", zone))
    return pc.utf8_trim_whitespace(cells.cast(pa.string())).fill_null("")
