"""Cut delimited text into a table, keeping each row's line number."""

import csv
import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from surgemax.errors import SurgemaxError
from surgemax.gauges import limits
from surgemax.gauges.layout import SPACES, Layout
from surgemax.gauges.table import Table, lengths, matches, slice_text

_BLOCK = 1 << 24  # bytes split at a time, which bounds the memory for intermediate copies


def split_table(text: bytes, layout: Layout, label: str) -> Table:
    """Split the lines below the head. Rows without any content are left out."""
    if text.count(b"\n") > limits.MOST_ROWS:
        raise SurgemaxError(
            f"{label} has more than {limits.MOST_ROWS:,} lines, the limit for one station. "
            "Thin it to hourly values first."
        )
    blocks, numbers, counts = [], [], []
    line = len(layout.head) + 1
    for block in _blocks(text, len(layout.head)):
        rows, offsets = _split_rows(block, layout.separator, label, line)
        # One column more than expected shows what stands to the right of the names.
        blocks.append(_columns(rows, layout.width + 1))
        numbers.append(line + offsets)
        counts.append(pc.list_value_length(rows).to_numpy())
        line += block.count(b"\n")
    columns = [pa.concat_arrays(parts) for parts in zip(*blocks, strict=True)]
    filled = np.logical_or.reduce([lengths(column) > 0 for column in columns])
    return Table(
        label,
        preamble=layout.head,
        names=layout.names + [""] * (layout.width - len(layout.names)),
        columns=columns[:-1],
        lines=np.concatenate(numbers),
        misaligned=_misaligned(columns, np.concatenate(counts), layout),
    ).keep(filled)


def _blocks(text: bytes, skipped_lines: int) -> Iterator[bytes]:
    start = 0
    for _ in range(skipped_lines):
        start = text.index(b"\n", start) + 1
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK) + 1 or len(text)
        yield text[start:end]
        start = end


def _split_rows(block: bytes, separator: str, label: str, line: int) -> tuple[pa.Array, np.ndarray]:
    """Return lists of cells, and the line within the block on which each starts."""
    ends = np.flatnonzero(np.frombuffer(block, np.uint8)[:-1] == ord("\n")) + 1
    lines = slice_text(block, np.concatenate([[0], ends, [len(block)]]))
    if b'"' in block:
        inner = re.escape(separator) if separator != SPACES else r"\s"
        # Only a separator or a line end inside quotes needs the slow, exact parser.
        if not matches(lines, rf'^[^"]*("[^"{inner}]*"[^"]*)*$').all():
            return _split_quoted(lines.to_pylist(), separator, label, line)
        lines = pc.replace_substring(lines, '"', "")
    if separator == SPACES:
        return pc.ascii_split_whitespace(pc.ascii_trim_whitespace(lines)), np.arange(len(lines))
    return pc.split_pattern(lines, separator), np.arange(len(lines))


def _split_quoted(
    lines: list[str], separator: str, label: str, line: int
) -> tuple[pa.Array, np.ndarray]:
    if separator == SPACES:
        lines = [" ".join(text.split()) for text in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows, starts = [], [0]
    try:
        for cells in reader:
            # A quote left open would swallow the rows after it without a word.
            swallowed = lines[starts[-1] + 1 : reader.line_num]
            if any(re.search(r"\d:\d\d|\d[-/.,;]\d+[-/.,;]\d", text) for text in swallowed):
                raise csv.Error
            rows.append(cells)
            starts.append(reader.line_num)
    except csv.Error as error:
        raise SurgemaxError(
            f"{label}, line {line + starts[-1]}: a quotation mark is not closed. Correct it."
        ) from error
    return pa.array(rows, pa.list_(pa.string())), np.array(starts[:-1])


def _columns(rows: pa.Array, width: int) -> list[pa.Array]:
    """Turn lists of cells into columns, padding short rows with empty cells."""
    cells = pa.concat_arrays([pc.ascii_trim_whitespace(rows.values), pa.array([""])])
    edges = rows.offsets.to_numpy()
    starts, ends = edges[:-1], edges[1:]
    return [
        cells.take(np.where(starts + position < ends, starts + position, len(cells) - 1))
        for position in range(width)
    ]


def _misaligned(columns: list[pa.Array], counts: np.ndarray, layout: Layout) -> np.ndarray:
    if layout.separator == SPACES:
        # An absent cell leaves no trace between spaces: the next one moves into its place.
        last_is_only_value = layout.width <= 3 and any(
            ":" in cell for cell in columns[1][:5].to_pylist()
        )
        return counts > layout.width if last_is_only_value else counts != layout.width
    named = len(layout.names) or layout.width
    while layout.names and not layout.names[named - 1]:
        named -= 1
        if named == 0:
            return np.zeros(len(counts), bool)
    surplus = columns[named]
    if layout.separator != "," or not lengths(surplus).any():
        return np.zeros(len(counts), bool)
    return matches(surplus, r"^\d+$") & matches(columns[named - 1], r"^-?\d+$")
