"""Find a table in a text by its header, and account for every line below that."""

import csv
import io
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, islice

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.tables.header import unit_in
from surgemax.records.gauges.tables.layout import SEPARATORS, SPACES, head_lines, split_line
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.vocabulary import COMMENT_MARKS, NUMBER

MOST_HEADER_LINES = 200
_MOST_NAMED = 6
# Between spaces, a bracket stays with its name and a time of day with its date.
_SPACED_CELL = re.compile(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]]| \d\d?:\d\d\S*)?')
_LARGEST_ROW_NUMBER = 999
_GROUP_LINES = 3  # above the header, where headings over several columns may stand


@dataclass
class SmallTable:
    """Trimmed cells by line number, with one for each of the `names`."""

    label: str
    names: list[str]
    rows: dict[int, list[str]]
    line: int = 0  # of the header
    above: list[str] = field(default_factory=list)  # the lines before the header
    groups: list[str] = field(default_factory=list)  # the heading over each name, if there is one
    asides: dict[int, str] = field(default_factory=dict)  # comments, footers and totals
    short: list[int] = field(default_factory=list)  # rows that had too few cells
    long: list[int] = field(default_factory=list)  # and too many
    line_word: str = "line"

    @property
    def prose(self) -> list[str]:
        """All the text that may say something about the cells."""
        return [*self.above, *self.asides.values()]

    def where(self, line: int) -> str:
        """Name a line for a message."""
        return f"{self.label}, {self.line_word} {line}" if line else self.label

    def find(self, pattern: str) -> int | None:
        """The one column whose folded name is `pattern`, if there is any."""
        found = [at for at, name in enumerate(self.names) if re.fullmatch(pattern, fold(name))]
        return self.only(found)

    def only(self, columns: Sequence[int]) -> int | None:
        """Refuse a choice between columns."""
        if len(columns) > 1:
            raise SurgemaxError(
                f"{self.where(self.line)}: two columns give the same thing, "
                f"{self.titles(columns)}. Keep one, or give the other another name.",
                code="columns_ambiguous",
            )
        return columns[0] if columns else None

    def cells(self, column: int | None) -> dict[int, str]:
        """A column by line number. That of None is empty."""
        return {line: "" if column is None else row[column] for line, row in self.rows.items()}

    def titles(self, columns: Sequence[int]) -> str:
        """Name columns for a message."""
        return ", ".join(f"`{self.names[at]}`" if self.names[at] else f"{at + 1}" for at in columns)

    def unused(self, columns: Sequence[int]) -> list[str]:
        """Name these columns and the lines that are no rows, as parts of a sentence."""
        shown = [at for at in columns if self.names[at] or any(self.cells(at).values())]
        lines = [f"{line} ({text[:40]!r})" for line, text in self.asides.items()]
        parts = [f"the column{'s' * (len(shown) > 1)} {self.titles(shown)}"] * bool(shown)
        return parts + [f"line{'s' * (len(lines) > 1)} {some(lines)}"] * bool(lines)

    def check_widths(self) -> None:
        """Refuse a row whose cells may be under the wrong names."""
        for line in self.long:
            raise SurgemaxError(
                f"{self.where(line)}: more values than the header has columns. Write decimals "
                "with a point, and put text that holds a comma in double quotes.",
                code="row_too_long",
            )


def some(items: Sequence[object]) -> str:
    """The first few of a list, and how many follow."""
    more = f" and {len(items) - _MOST_NAMED:,} more" if len(items) > _MOST_NAMED else ""
    return ", ".join(map(str, items[:_MOST_NAMED])) + more


def find_table(
    source: Unpacked,
    is_header: Callable[[list[str]], bool],
    wanted: Callable[[str], object] = lambda name: True,
) -> SmallTable | None:
    """The table under the line whose cells satisfy `is_header`, with the `wanted` columns."""
    if source.is_netcdf or source.is_parquet:
        return None
    lines = head_lines(source.text)[:MOST_HEADER_LINES]
    # A title or a comment may read like a header, so the plainest kind is looked for first.
    for separators in (SEPARATORS[:-1], [SPACES]):
        for commented in (False, True):
            if found := _header(lines, separators, commented, is_header):
                return _table(source, lines, *found, wanted)
    return None


def _split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [cell.strip('"') for cell in _SPACED_CELL.findall(" ".join(line.split()))]
    return split_line(line, separator)


def _names(line: str, separator: str) -> list[str]:
    return _split(re.sub(r"^ *[#%]+ *(?=[\w\"])", "", line), separator)


def _header(
    lines: list[str],
    separators: Sequence[str],
    commented: bool,
    is_header: Callable[[list[str]], bool],
) -> tuple[int, str] | None:
    """The last line that could be the header before the first row of numbers."""
    found = None
    for at, line in enumerate(lines):
        is_comment = line.lstrip().startswith(COMMENT_MARKS)
        if found and not is_comment and _has_values(_split(line, found[1])):
            return found
        if commented == is_comment:
            fits = (s for s in separators if len(n := _names(line, s)) > 1 and is_header(n))
            found = next(((at, separator) for separator in fits), found)
    # Spaces part the words of a heading too, but then they do not part the rows below it.
    is_cut_wrongly = found and found[1] == SPACES and re.search(r"\w[,;]\w", lines[found[0]])
    return None if commented or is_cut_wrongly else found


def _has_values(cells: list[str]) -> bool:
    return len(cells) > 1 and any(map(NUMBER.fullmatch, cells))


def _records(source: Unpacked, header: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The line on which each row below the header starts, and its cells."""
    text = io.TextIOWrapper(io.BytesIO(source.text), "utf-8", errors="replace")
    lines, start = islice(text, header + 1, None), header + 2
    if separator == SPACES:
        yield from ((number, _split(line, SPACES)) for number, line in enumerate(lines, start))
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            end = header + 1 + reader.line_num
            # An open quotation mark would make the following rows part of one cell.
            if end > start and re.search(rf"\n.*(\d[{separator}]|[{separator}] ?\d)", _open(cells)):
                raise csv.Error
            yield start, cells
            start = end + 1
    except csv.Error:
        raise SurgemaxError(
            f"{source.label}, line {start}: a quotation mark is not closed. Mend the file.",
            code="quote_open",
        ) from None


def _open(cells: list[str]) -> str:
    return " ".join(cell for cell in cells if "\n" in cell)


def _table(
    source: Unpacked, lines: list[str], header: int, separator: str, wanted: Callable[[str], object]
) -> SmallTable:
    names = _names(lines[header], separator)
    width, kept = len(names), [at for at, name in enumerate(names) if wanted(name)]
    table = SmallTable(source.label, [names[at] for at in kept], {}, header + 1, lines[:header])
    for text in table.above[-_GROUP_LINES:] if separator != SPACES else []:
        if any((over := _split(text, separator))[1:]) and not re.match(r"#+ ?\w", text):
            table.groups = [carried_on([*over, *[""] * width])[at] for at in kept]
    numbered = _has_row_numbers(islice(_records(source, header, separator), 50), width)
    for line, cells in _records(source, header, separator):
        first = cells[0].strip() if cells else ""
        if not any(map(str.strip, cells)) or first.startswith("```") or cells == names:
            continue
        if _is_aside(first, cells, names[0]):
            table.asides[line] = separator.join(cells).strip(f"{separator} ")
            continue
        cells = cells[1:] if numbered else cells
        if len(cells) < width:
            table.short.append(line)
            cells += [""] * width
        elif any(map(str.strip, cells[width:])):
            table.long.append(line)
        table.rows[line] = [sys.intern(cells[at].strip()) for at in kept]
    _join_second_header(table)
    _set_total_aside(table)
    _check_ending(table, source)
    return table


def _has_row_numbers(records: Iterator[tuple[int, list[str]]], width: int) -> bool:
    """R numbers its rows in a first column that has no heading."""
    rows = [cells for _, cells in records if _has_values(cells)]
    return bool(rows) and all(
        len(row) == width + 1 and row[0].isdecimal() and int(row[0]) <= _LARGEST_ROW_NUMBER
        for row in rows
    )


def _is_aside(first: str, cells: list[str], heading: str) -> bool:
    has_value = any(re.match(r"\s*[-+<>.]?\d", cell) for cell in cells)
    if first.startswith(COMMENT_MARKS):
        # `#1 Carol` is a name, while `# Carol` and `#1954-08-31` are rows that were put aside.
        is_name = re.match(r"#(?!\d{4}|\d+[-/.]\d)[^\s#]|# \d\d?\b(?![-/.])", first)
        holds_values = re.search(r"\b(?:year|date|time|level)\b", fold(heading))
        return not (is_name and has_value and not holds_values)
    return not has_value and bool(first) and (not any(cells[1:]) or len(first.split()) > 2)


def carried_on(cells: Iterable[str]) -> list[str]:
    """A merged cell is saved as its text, and then as empty cells."""
    return list(accumulate(cells, lambda last, cell: cell or last, initial=""))[1:]


def _join_second_header(table: SmallTable) -> None:
    """A row of units, or of percentiles under scenarios, becomes part of the names."""
    line, cells = next(iter(table.rows.items()), (0, []))
    if not cells or any(re.match(r"[-+]?[\d.]+(?![\d.]| ?(?:%|th|rd|pc))", c) for c in cells):
        return
    if fold(cells[0]) in ("", fold(table.names[0])) or any(map(unit_in, cells)):
        del table.rows[line]
        table.short = [other for other in table.short if other != line]
        table.names = [
            f"{carried} ({cell})" if fold(cell) not in ("", fold(name)) else name
            for name, carried, cell in zip(table.names, carried_on(table.names), cells, strict=True)
        ]


def _set_total_aside(table: SmallTable) -> None:
    if len(table.rows) > 1 and table.names:
        last, before = islice(reversed(table.rows), 2)
        word = table.rows[last][0]
        if fold(word) in ("total", "sum") and word != table.rows[before][0]:
            table.asides[last] = " ".join(table.rows.pop(last)).strip()


def _check_ending(table: SmallTable, source: Unpacked) -> None:
    """A last line that lacks both its end and cells that the others have was cut off."""
    last = source.text.count(b"\n") + 1
    if table.short == [last] and len(table.rows) > 1 and not source.bundled:
        raise SurgemaxError(
            f"{table.where(last)}: the file breaks off within this row. Download or save it "
            "again, or complete the row.",
            code="file_damaged",
        )
