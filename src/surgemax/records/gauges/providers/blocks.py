"""What the providers share: cutting a text into blocks, choosing among them, and fixed columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, example, setting
from surgemax.records.gauges.tables.delimited import split_table
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.layout import SPACES, Layout
from surgemax.records.gauges.tables.selection import wanted_values
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.times.dates import calendar_days


@dataclass(frozen=True)
class Block:
    """Header lines and the data under them, which starts after `skipped` lines of the file."""

    head: str
    body: bytes
    skipped: int

    def table(self, label: str, kind: str, names: list[str], separator: str = SPACES) -> Table:
        """Split the data into cells. A row may lack its last cells, or have more."""
        if not self.body.strip():
            return Table(label, format=kind)
        table = split_table(self.body, Layout(separator, [], names, len(names)), label)
        misaligned = np.zeros(len(table), bool)
        return replace(table, lines=table.lines + self.skipped, format=kind, misaligned=misaligned)


def split_blocks(source: Unpacked, head: bytes) -> Iterator[Block]:
    """Cut a text at each match of `head`, a regular expression for a whole header."""
    text, line = source.text + b"\n", 0
    heads = list(re.finditer(head, text, re.MULTILINE))
    if stray := re.search(
        rb"(?m)^[ \t]*\d.*\d\s+-?\d", text[: heads[0].start() if heads else None]
    ):
        raise unreadable(source.label, text.count(b"\n", 0, stray.start()) + 1, "under a header")
    for index, match in enumerate(heads):
        line += text.count(b"\n", heads[index - 1].end() if index else 0, match.end())
        end = heads[index + 1].start() if index + 1 < len(heads) else None
        yield Block(match[0].decode(errors="replace"), text[match.end() : end], line)


def chosen_blocks(
    blocks: Sequence[tuple[Block, Header, str | None]],
    label: str,
    options: ReadOptions,
    notes: Notes,
) -> list[tuple[Block, Header]]:
    """Keep one station's observed levels. A block's third item says what it holds instead."""
    others = [other for _, _, other in blocks if other]
    levels = [(block, header) for block, header, other in blocks if not other]
    if others and not levels:
        raise SurgemaxError(
            f"{label} holds {others[0]}, not a series of observed water levels. Download those.",
            code="not_observations",
        )
    for other in others:
        notes.add(f"Skipped {{n}} block(s) of {other}", first=label, code="skipped_part")
    names = list(dict.fromkeys(header.name or header.station or "" for _, header in levels))
    wanted = set(map(fold, wanted_values(options.rows or ()).get("station", [])))
    chosen = [
        (block, header)
        for block, header in levels
        if not wanted or wanted & {fold(header.name or ""), fold(header.station or "")}
    ]
    if levels and (not chosen or len({header.station or header.name for _, header in chosen}) > 1):
        raise SurgemaxError(
            f"{label} holds {', '.join(map(repr, names[:20]))}. Set {setting('rows')} to one "
            f"station, such as {example('rows', f'station={names[0]}')}.",
            code="several_series",
        )
    notes.add(
        "Skipped {n} block(s) of other stations", len(levels) - len(chosen), code="skipped_part"
    )
    return chosen


def unreadable(label: str, line: int, wanted: str) -> SurgemaxError:
    """The refusal for a line that breaks its format."""
    return SurgemaxError(
        f"{label}, line {line}: the line is not {wanted}. Correct it, or download the file again.",
        code="damaged",
    )


def fixed_numbers(rows: list[str], start: int, width: int, count: int = 1) -> np.ndarray:
    """Read `count` whole numbers of `width` characters from each row; NaN for a blank."""
    size = width * count
    text = "".join(row[start : start + size].ljust(size) for row in rows).encode()
    cells = np.frombuffer(text, f"S{width}")
    return np.where(cells == b" " * width, b"nan", cells).astype(float).reshape(-1, count)


def fixed_days(
    rows: list[str], years: np.ndarray, start: int, lines: list[int], label: str
) -> np.ndarray:
    """Read a month and a day of two characters each at `start`, as datetime64[s]."""
    month, day = fixed_numbers(rows, start, 2, 2).astype(int).T
    days = calendar_days(years.astype(int), month, day)
    if np.isnat(days).any():
        raise unreadable(label, lines[np.isnat(days).argmax()], "dated on a day that exists")
    return days.astype("datetime64[s]")
