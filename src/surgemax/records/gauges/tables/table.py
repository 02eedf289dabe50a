"""A file cut into cells that are still text, and helpers for columns of such cells."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

_SAMPLE_SIZE = 60


@dataclass(frozen=True)
class Table:
    """Trimmed, never null, Arrow strings under `names` ("" where the file gives none)."""

    label: str
    preamble: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    columns: list[pa.Array] = field(default_factory=list)
    lines: np.ndarray = field(default_factory=lambda: np.empty(0, int))
    # Rows whose cells may be under the wrong names, because there are too many or too few.
    misaligned: np.ndarray = field(default_factory=lambda: np.empty(0, bool))
    format: str = "a table"
    line_word: str = "line"
    # Lines with a blank cell, whose other cells were placed by their position.
    placed: tuple[int, ...] = ()
    separator: str = ""  # of a text

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def samples(self) -> list[list[str]]:
        """For each column, some cells that are not empty, from all along it."""
        return [sample(column) for column in self.columns]

    def where(self, row: int | np.integer) -> str:
        """Name a row for a message."""
        return f"{self.label}, {self.line_word} {self.lines[row]}"

    def title(self, column: int) -> str:
        """Name a column for a message."""
        return f"{column + 1} ({self.names[column]!r})" if self.names[column] else f"{column + 1}"

    def name_or_number(self, column: int) -> str:
        """Name a column as a setting would."""
        name = self.names[column]
        is_clear = name and self.names.count(name) == 1 and not re.search(r"[,=]|^[-\d]", name)
        return name if is_clear else f"{column + 1}"

    def row_text(self, row: int | np.integer) -> str:
        """Put a row's cells together again."""
        return ",".join(column[row].as_py() for column in self.columns).strip(",")

    def keep(self, rows: np.ndarray) -> "Table":
        """Return the table with only the rows that the mask `rows` marks."""
        if rows.all():
            return self
        columns = [column.filter(rows) for column in self.columns]
        misaligned = self.misaligned[rows] if self.columns else self.misaligned
        return replace(self, columns=columns, lines=self.lines[rows], misaligned=misaligned)


def sample(cells: pa.Array) -> list[str]:
    """Pick cells that are not empty from all along a column."""
    filled = np.flatnonzero(lengths(cells) > 0)
    picks = np.linspace(0, len(filled) - 1, min(len(filled), _SAMPLE_SIZE)).astype(int)
    return cells.take(filled[picks]).to_pylist()


def mostly(pattern: re.Pattern[str], texts: list[str]) -> bool:
    """Whether at least half of `texts` match, so that one odd cell does not decide."""
    return bool(texts) and 2 * sum(bool(pattern.fullmatch(text)) for text in texts) >= len(texts)


def lengths(cells: pa.Array) -> np.ndarray:
    """Length of each cell in bytes."""
    return pc.binary_length(cells).to_numpy()


def matches(cells: pa.Array, pattern: str) -> np.ndarray:
    """Mask of the cells in which the regular expression occurs."""
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)


def distinct(cells: pa.Array) -> tuple[list[str], np.ndarray]:
    """Return the different texts and each cell's index into them, to parse each only once."""
    encoded = cells.dictionary_encode()
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def slice_text(text: bytes | pa.Buffer, edges: np.ndarray) -> pa.Array:
    """View the stretches of `text` between consecutive `edges` as strings, without copying."""
    offsets = pa.py_buffer(edges.astype(np.int32))
    return pa.StringArray.from_buffers(len(edges) - 1, offsets, pa.py_buffer(text))
