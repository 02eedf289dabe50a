"""Cut delimited text into a table, keeping each row's line number."""

import csv
import re
from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.tables.layout import SPACES, Layout
from surgemax.records.gauges.tables.table import Table, lengths, matches, slice_text

_BLOCK = 1 << 25  # bytes split at a time, which bounds the memory for intermediate copies
_CELL = re.compile(r"\S+")
_SAMPLED_ROWS = 200  # complete rows from which the columns' positions are taken


def split_table(text: bytes, layout: Layout, label: str) -> Table:
    """Split the lines below the head. Rows without any content are left out."""
    blocks, numbers, counts = [], [], []
    placed: list[int] = []
    line = len(layout.head) + 1
    for block in _blocks(text, len(layout.head)):
        size = int(np.count_nonzero(np.frombuffer(block, np.uint8)[:-1] == ord("\n"))) + 1
        if line + size > limits.MOST_ROWS:
            raise SurgemaxError(
                f"{label} has more than {limits.MOST_ROWS:,} lines, the limit for one station. "
                "Thin it to hourly values first.",
                code="too_large",
            )
        if regular := _split_regular(block, size, layout):
            blocks.append(regular)
            numbers.append(np.arange(line, line + size, dtype=np.int32))
            counts.append(np.full(size, layout.width, np.int32))
        else:
            rows, offsets = _split_rows(block, layout.separator, label, line)
            if layout.separator == SPACES:
                rows, completed = _with_blanks(rows, offsets, block, layout.width)
                placed += (line + completed).tolist()
            # One column more than expected shows what stands to the right of the names.
            blocks.append(_columns(rows, layout.width + 1))
            numbers.append((line + offsets).astype(np.int32))
            counts.append(pc.list_value_length(rows).to_numpy())
        line += size
    columns = [_joined(parts) for parts in zip(*blocks, strict=True)]
    filled = np.logical_or.reduce([lengths(column) > 0 for column in columns])
    return Table(
        label,
        preamble=layout.head,
        names=layout.names + [""] * (layout.width - len(layout.names)),
        columns=columns[:-1],
        lines=np.concatenate(numbers),
        misaligned=_misaligned(columns, np.concatenate(counts), layout),
        placed=tuple(placed),
        separator=layout.separator,
    ).keep(filled)


def _blocks(text: bytes, skipped_lines: int) -> Iterator[bytes]:
    start = 0
    for _ in range(skipped_lines):
        start = text.index(b"\n", start) + 1
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK) + 1 or len(text)
        yield text[start:end]
        start = end


def _split_regular(block: bytes, size: int, layout: Layout) -> list[pa.Array] | None:
    """The fast path, for `size` lines that each have the expected cells and no quotes."""
    if layout.separator == SPACES or b'"' in block:
        return None
    names = [str(position) for position in range(layout.width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(block),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2 * _BLOCK),
            pyarrow.csv.ParseOptions(delimiter=layout.separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != size:
        return None
    columns = [_joined(column.chunks) for column in table.columns]
    if any(space in block for space in b" \t\v\f"):
        columns = list(map(pc.ascii_trim_whitespace, columns))
    return [*columns, slice_text(b"", np.zeros(size + 1, np.int32))]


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
            # An unclosed quote would silently make the following rows part of one cell.
            enclosed = [text.split('"')[0] for text in lines[starts[-1] + 1 : reader.line_num]]
            if any(re.search(r"\d:\d\d|\d[-/.,;]\d+[-/.,;]\d", text) for text in enclosed):
                raise csv.Error
            rows.append(cells)
            starts.append(reader.line_num)
    except csv.Error as error:
        raise SurgemaxError(
            f"{label}, line {line + starts[-1]}: a quotation mark is not closed. Correct it.",
            code="quote_open",
        ) from error
    return pa.array(rows, pa.list_(pa.string())), np.array(starts[:-1])


def _with_blanks(
    rows: pa.Array, offsets: np.ndarray, block: bytes, width: int
) -> tuple[pa.Array, np.ndarray]:
    """Give short rows their empty cells where position shows them. Also return those rows."""
    counts = pc.list_value_length(rows).to_numpy()
    if b'"' in block or not ((counts > 1) & (counts < width)).any():
        return rows, offsets[:0]
    placed = placed_rows(block.decode(errors="replace").split("\n"), counts, width)
    completed = np.array(list(placed), int)
    order = np.arange(len(rows))
    order[completed] = len(rows) + np.arange(len(completed))
    both = pa.concat_arrays([rows, pa.array(placed.values(), rows.type)])
    return both.take(order), offsets[completed]


def placed_rows(lines: list[str], counts: np.ndarray, width: int) -> dict[int, list[str]]:
    """Return `width` cells, some empty, for each short line whose blanks show by position."""
    full = np.flatnonzero(counts == width)
    if not len(full):
        return {}
    samples = [lines[row] for row in full[np.linspace(0, len(full) - 1, _SAMPLED_ROWS).astype(int)]]
    spans = [[cell.span() for cell in _CELL.finditer(line)] for line in samples]
    edges = [
        _edge(np.array(each)) for each in zip(*(s for s in spans if len(s) == width), strict=True)
    ]
    padded = any("  " in line.strip() for line in samples)
    placed = {}
    for row in np.flatnonzero((counts > 0) & (counts < width)).tolist():
        # With single spaces throughout, the next cell moves into an absent one's place.
        shows = padded or "  " in lines[row].rstrip("\n")
        if shows and edges and (cells := _place(lines[row], edges)):
            placed[row] = cells
    return placed


def _edge(spans: np.ndarray) -> tuple[int, int] | None:
    """Return the side (0 left, 1 right) on which a column is aligned, and the position there."""
    for side in (1, 0):
        positions, counts = np.unique(spans[:, side], return_counts=True)
        if counts.max() >= 0.97 * len(spans):
            return side, int(positions[counts.argmax()])
    return None


def _place(line: str, edges: list[tuple[int, int] | None]) -> list[str] | None:
    found = list(_CELL.finditer(line))
    cells = []
    for edge in edges:
        if edge is None:
            return None
        fits = bool(found) and found[0].span()[edge[0]] == edge[1]
        cells.append(found.pop(0)[0] if fits else "")
    if not found:
        return cells if sum(map(bool, cells)) > 1 else None
    # Some writers give a blank less room than a number, which shifts the rest of the line.
    blank, texts = cells.index(""), line.split()
    if blank and len(texts) == len(edges) - 1:
        before, after = list(_CELL.finditer(line))[blank - 1 : blank + 1]
        if after.start() - before.end() > 1:
            return [*texts[:blank], "", *texts[blank:]]
    return None


def _columns(rows: pa.Array, width: int) -> list[pa.Array]:
    """Turn lists of cells into columns, padding short rows with empty cells."""
    cells = pa.concat_arrays([pc.ascii_trim_whitespace(rows.values), pa.array([""])])
    edges = rows.offsets.to_numpy()
    starts, ends = edges[:-1], edges[1:]
    return [
        cells.take(np.where(starts + position < ends, starts + position, len(cells) - 1))
        for position in range(width)
    ]


def _joined(parts: Sequence[pa.Array]) -> pa.Array:
    return parts[0] if len(parts) == 1 else pa.concat_arrays(parts)


def _misaligned(columns: list[pa.Array], counts: np.ndarray, layout: Layout) -> np.ndarray:
    if layout.separator == SPACES:
        # An absent cell cannot be seen between spaces: the next one moves into its place.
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
