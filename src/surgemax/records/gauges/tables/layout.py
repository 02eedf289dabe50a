"""Find a text's separator, its first row of data and the column names above it."""

import csv
import re
from dataclasses import dataclass
from statistics import mean, mode

from surgemax.records.gauges import limits
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.text.decoding import fold

SPACES = " "
# A comma also serves as decimal mark and spaces occur within cells, so those two come last.
SEPARATORS = ("\t", ";", "|", ",", SPACES)
_LONGEST_HEAD = 1000  # lines
_HEAD_BYTES = 1 << 19
_LONGEST_LINE = 20_000
_NAME_ROWS = 3  # names may be followed by rows of units or of dashes
_COMMENT_MARKS = (*words.COMMENT_MARKS, "```")
_KEY_LINE = re.compile(r"_[A-Z_]+\s")  # as `_UNIT cm`


@dataclass(frozen=True)
class Layout:
    """`head` is every line above the data; `names` is empty if none of them names the columns."""

    separator: str
    head: list[str]
    names: list[str]
    width: int


def head_lines(text: bytes) -> list[str]:
    """Return the first lines of a text."""
    lines = text[:_HEAD_BYTES].decode(errors="replace").split("\n", _LONGEST_HEAD)
    return [line[:_LONGEST_LINE] for line in lines[:_LONGEST_HEAD]]


def find_layout(lines: list[str]) -> Layout | None:
    """Return the layout of the table that starts within `lines`, if there is one."""
    lines = _rejoin_quoted(lines)
    found = _first_row(lines, needs_number=True) or _first_row(lines, needs_number=False)
    if found is None:
        return None
    row, separator = found
    cells = split_line(lines[row], separator)
    position = _time_position(cells) or 0
    # A remark right below the first rows must not turn them into part of the head.
    shape = _shape(lines[row], separator)
    row = next(r for r, line in enumerate(lines) if _shape(line, separator) == shape)
    # Rows without a level, or with a mistyped time, may precede the first complete one.
    while row and _belongs_to_data(lines[row - 1], separator, position):
        row -= 1
    if separator == SPACES:
        cells = _full_row(lines, row, cells, position)
    names = column_names(lines[:row], separator, cells)
    return Layout(separator, lines[:row], names, max(len(cells), len(names)))


def numeric_layout(lines: list[str], fewest: int) -> Layout | None:
    """Return the layout of `fewest` or more rows of numbers, whose time is in no known spelling."""
    filled = [row for row, line in enumerate(lines) if is_content(line)]
    for separator in SEPARATORS:
        rows = [split_line(lines[row], separator) for row in filled]
        numeric = [
            sum(bool(re.match(r"[-+.]?\d", cell)) for cell in cells) >= 2
            and any(map(words.NUMBER.fullmatch, cells))
            for cells in rows
        ]
        if sum(numeric) >= fewest and mean(numeric[(first := numeric.index(True)) :]) > 0.5:
            start = filled[first]
            while start and _belongs_to_data(lines[start - 1], separator, 0):
                start -= 1
            names = column_names(lines[:start], separator, rows[first])
            return Layout(separator, lines[:start], names, max(len(rows[first]), len(names)))
    return None


def names_columns(line: str) -> bool:
    """Whether a line reads like the names of a time and a level column."""
    text = fold(line)
    level = words.LEVEL_NAME.search(text) or words.VAGUE_LEVEL_NAME.search(text)
    return bool(level and words.TIME_NAME.search(text))


def split_line(line: str, separator: str) -> list[str]:
    """Cut one line into trimmed cells."""
    if separator == SPACES:
        line = " ".join(line.split())
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells[: limits.MOST_COLUMNS]]


def _rejoin_quoted(lines: list[str]) -> list[str]:
    """Put a quoted cell with line breaks on its first line, leaving the others empty."""
    joined = list(lines)
    unpaired = [row for row, line in enumerate(lines) if line.count('"') % 2]
    for start, end in zip(unpaired[::2], unpaired[1::2], strict=False):
        opens_cell = re.search(r'(?:^|[,;\t|]) *"[^"]*$', lines[start])
        encloses_row = words.STAMP.search(lines[end].split('"')[0])
        if opens_cell and end - start <= _NAME_ROWS and not encloses_row:
            joined[start : end + 1] = [" ".join(lines[start : end + 1])] + [""] * (end - start)
    return joined


def _first_row(lines: list[str], needs_number: bool) -> tuple[int, str] | None:
    filled = [row for row, line in enumerate(lines) if is_content(line)]
    for index, row in enumerate(filled):
        for separator in SEPARATORS:
            cells = split_line(lines[row], separator)
            position = _time_position(cells)
            others = [cell for column, cell in enumerate(cells) if column != position]
            if position is None or (needs_number and not any(map(words.NUMBER.fullmatch, others))):
                continue
            # A date in the preamble has no other date right below it.
            below = [split_line(lines[later], separator) for later in filled[index + 1 : index + 2]]
            alone = not below and (needs_number or position == 0)
            if alone or (below and _time_position(below[0]) == position):
                return row, separator
    return None


def _full_row(lines: list[str], row: int, cells: list[str], position: int) -> list[str]:
    """Between spaces a blank leaves no cell, so the first row may not show all the columns."""
    below = [(split_line(line, SPACES), line) for line in lines[row:] if is_content(line)]
    longest = max((each for each, _ in below), key=len)
    if len(longest) <= len(cells) or _time_position(longest) != position:
        return cells
    usual = mode(len(each) for each, _ in below)
    if usual > len(cells):
        return next(each for each, _ in below if len(each) == usual)
    # A last column that is seldom filled has its name to the right of the short rows.
    end = max(len(line.rstrip()) for each, line in below if len(each) == len(cells))
    is_named = row and lines[row - 1].rstrip().rfind(" ") >= end
    return longest if is_named and column_names(lines[:row], SPACES, longest) else cells


def _shape(line: str, separator: str) -> tuple[int | None, list[bool]]:
    """Where a line has its time and its numbers."""
    cells = split_line(line, separator) if is_content(line) else []
    return _time_position(cells), [bool(words.NUMBER.fullmatch(cell)) for cell in cells]


def is_content(line: str) -> bool:
    return bool(line.strip(' \t,;|"')) and not line.lstrip(' "').startswith(_COMMENT_MARKS)


def _time_position(cells: list[str]) -> int | None:
    if len(cells) < 2:
        return None
    numbers = sum(
        bool(words.NUMBER.fullmatch(cell) or words.CLOCK.fullmatch(cell)) for cell in cells
    )
    patterns = [words.STAMP, *([words.YEAR] if numbers >= 4 else []), words.NUMERIC_STAMP]
    for pattern in patterns:
        for position, cell in enumerate(cells):
            if pattern.fullmatch(cell):
                return position
    return None


def _belongs_to_data(line: str, separator: str, position: int) -> bool:
    cells = split_line(line, separator)
    if sum(bool(words.NUMBER.fullmatch(cell)) for cell in cells) >= max(len(cells) - 1, 3):
        return True
    if not is_content(line):
        return not line.strip(' \t,;|"')
    if len(cells) <= max(position, 1):
        return position == 0 and bool(words.STAMP.fullmatch(cells[0]))
    digits, letters = sum(map(str.isdigit, line)), sum(map(str.isalpha, line))
    return _time_position(cells) == position or (
        cells[position].removeprefix("-")[:1].isdigit() and digits > letters
    )


def column_names(head: list[str], separator: str, first_row: list[str]) -> list[str]:
    lines = [line for line in head if line.strip(' \t,;|"#') and not _KEY_LINE.match(line)]
    lines = lines[-_NAME_ROWS:]
    filled = max(position for position, cell in enumerate(first_row) if cell) + 1
    rows = [_name_cells(line.lstrip("#% "), separator, first_row) for line in lines]
    # A title fills only the first cell. Fewer names than cells still count: they indicate a
    # decimal comma between commas.
    scores = [_recognised(cells) if any(cells[1:]) else 0 for cells in rows]
    if not any(scores):
        plain = rows and is_content(lines[-1]) and any(rows[-1][max(filled - 1, 1) :])
        return rows[-1] if plain and not any(map(words.NUMBER.fullmatch, rows[-1])) else []
    best = max(range(len(rows)), key=lambda row: (scores[row], row))
    names = rows[best]
    for units in rows[best + 1 :]:
        for position, unit in enumerate(units[: len(names)]):
            if fold(unit):
                names[position] += f" ({unit})"
    return names


def _recognised(cells: list[str]) -> int:
    """Count the cells that are familiar column names; a `key,value` line has none."""
    names = [fold(cell) for cell in cells]
    if any(words.STAMP.fullmatch(cell) for cell in cells) or "zone" in names[0].split():
        return 0
    times = sum(bool(words.TIME_NAME.search(name)) for name in names)
    levels = sum(
        bool(words.LEVEL_NAME.search(name) or words.VAGUE_LEVEL_NAME.search(name)) for name in names
    )
    is_key_and_value = names[0] == "datum" and len(cells) > 1 and cells[1].isupper() and not levels
    return 0 if is_key_and_value else times + levels


def _name_cells(line: str, separator: str, first_row: list[str]) -> list[str]:
    if separator != SPACES:
        return split_line(line, separator) or [""]
    # Between spaces, a name may have several words, and one name may cover a date and a time.
    clocks = [position for position, cell in enumerate(first_row) if words.CLOCK.fullmatch(cell)]
    by_word = re.findall(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?', line)
    for names in (re.split(r"\s{2,}", line.strip()), by_word):
        named = clocks and any(fold(name) == "time" for name in names[clocks[0] : clocks[0] + 1])
        if clocks and not named and len(names) == len(first_row) - 1:
            names.insert(clocks[0], "")
        if len(names) == len(first_row):
            return [name.strip('"') for name in names]
    return [""]
