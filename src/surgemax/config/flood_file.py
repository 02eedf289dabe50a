"""A list of floods in a small table, as people and spreadsheets save it, or in a DataFrame."""

import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

from surgemax.common.errors import SurgemaxError
from surgemax.config.flood_times import ZONE_COLUMN, flood_times, time_columns, time_part
from surgemax.records.gauges.tables.header import unit_in
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.vocabulary import DATUM, LEVEL_NAME, PREDICTED, names_other
from surgemax.records.side_files import cells
from surgemax.records.side_files.opening import side_sources
from surgemax.records.side_files.table import SmallTable, find_table, some

HEADINGS = {
    "low": r"\b(?:low|lo|lower|min|minimum|at least)\b(?! (?:water|tide))",
    "high": r"\b(?:high|hi|upper|max|maximum|at most)\b(?! (?:water|tide))",
    "level": r"\b(?:peak|crest|mark|hwm?|high water|storm tide|swl|esl)\b|^(?:flood|value)$",
    "name": r"(?:(?:storm|event|flood|cyclone|hurricane) )?name|storm|event|cyclone|hurricane",
    "confirmed": "confirmed",
}
LAYOUT = (
    "a header with `time` and `level`, or `time`, `low` and `high`, in UTC and metres, then a row "
    "for each flood, such as 1938-09-21 22:00,5.337"
)
FRAME = "The DataFrame of floods"
_LEVEL_WORDS = {"level", "water", "sea", "height", "estimate", "bound", "limit", "in", "above"}
_NO_LEVEL = re.compile(r"\b(?:skew\w*|depth|run ?up|source|datum|notes?|type|rank|period|mean)\b")
_ABOVE_GROUND = re.compile(r"\babove (?:the )?(?:ground|floor|street|road)|\bagl\b")
_SIGNS = {"<", "<=", "≤", ">", ">=", "≥", "at most", "at least"}
_RANGE = re.compile(r"(?:[<≤]=?|at most) ?(?P<most>.+)|(?:[>≥]=?|at least) ?(?P<least>.+)")
_ENDS = re.compile(r"[\[(](.*), (.*)[\])]|(.*):(.*)|(.*\d) ?(?:-|to) ?(\d.*)")
Rows = Iterator[tuple[int, dict[str, Any]]]


def flood_rows(path: Path) -> Rows:
    """Each flood's line number, and its values keyed as in the config."""
    sources = side_sources(path, "floods")
    tables = [table for source in sources if (table := find_table(source, _is_header))]
    if not tables:
        raise _faulty(f"{path}, line 1", f"this is not a list of floods. It needs {LAYOUT}")
    if len(tables) > 1:
        labels = some([table.label for table in tables])
        raise _faulty(str(path), f"there are several lists of floods, {labels}. Save them as one")
    if not tables[0].rows:
        raise _faulty(str(path), "there is no flood under the header. Add one, or remove `floods`")
    return _floods(tables[0], path.name)


def frame_rows(frame: Any) -> Rows:
    """As `flood_rows`, for a pandas DataFrame with the columns of a file, or times as its index."""
    names = list(map(str, frame.columns))
    is_dated = frame.index.dtype.kind not in "iuf" or time_part(str(frame.index.name))
    if is_dated and not any(map(time_part, names)):
        frame, names = frame.reset_index(allow_duplicates=True), ["time", *names]
    if not _is_header(names):
        raise _faulty(FRAME, f"it has the columns {list(frame.columns)}. It needs {LAYOUT}")
    values = frame.astype(object).where(frame.notna(), "").itertuples(index=False)
    rows = {number: list(map(_cell, row)) for number, row in enumerate(values, 1)}
    filled = {number: row for number, row in rows.items() if any(row)}
    return _floods(SmallTable(FRAME, names, filled, line_word="row"), "the DataFrame")


def _cell(value: object) -> str:
    """pandas turns a bare date into midnight."""
    if isinstance(value, list | tuple):
        return ":".join(map(str, value))
    return str(value).strip().removesuffix(" 00:00:00" if isinstance(value, datetime) else "")


def _kind(heading: str) -> str | None:
    """Whether a column may hold the `level`, or the `low` or the `high` end of its range."""
    name = fold(heading)
    bare = fold(re.sub(r"(?i)[(\[].*|(?:above|on|relative to)\b.*", "", heading))
    is_other = names_other(bare) or PREDICTED.search(bare) or _NO_LEVEL.search(bare)
    if is_other or _ABOVE_GROUND.search(name) or time_part(heading) or cells.SPREAD.search(heading):
        return None
    is_level = LEVEL_NAME.search(name) or re.search(HEADINGS["level"], bare)
    for end in ("low", "high"):
        rest = re.sub(HEADINGS[end], "", bare)
        is_bare = all(word in _LEVEL_WORDS or unit_in(word) for word in rest.split())
        if re.search(HEADINGS[end], name) and (is_level or is_bare):
            return end
    return "level" if is_level else None


def _is_header(names: list[str]) -> bool:
    return any(map(time_part, names)) and any(map(_kind, names))


def _level_columns(table: SmallTable) -> dict[str, int]:
    kinds = {at: _kind(name) for at, name in enumerate(table.names)}
    has_digits = [at for at in kinds if re.search(r"\d", "".join(table.cells(at).values()))]
    found = {}
    for kind in ("level", "low", "high"):
        own = [at for at in kinds if kinds[at] == kind]
        own = [at for at in own if at in has_digits] or own[:1]
        plain = [at for at in own if re.fullmatch(r"(water )?level( m)?", fold(table.names[at]))]
        if (column := table.only(plain or own)) is not None:
            found[kind] = column
    # Alone, a name such as `max level` is that of the flood's peak.
    if set(found) == {"high"} and not re.search("most|upper", fold(table.names[found["high"]])):
        return {"level": found["high"]}
    if set(found) == {"low"} and "least" not in fold(table.names[found["low"]]):
        raise _faulty(
            table.where(table.line),
            "give both `low` and `high` columns. An empty `high` means at least `low`",
        )
    for at in (at for at in has_digits if cells.SPREAD.search(table.names[at])):
        raise _faulty(
            table.where(table.line),
            f"{table.titles([at])} may be a range. Give its ends as `low` and `high`, or remove it",
        )
    return found


def _floods(table: SmallTable, source: str) -> Rows:
    table.check_widths()
    when, heights = time_columns(table), _level_columns(table)
    signs = _join_signs(table, heights.get("level"))
    times, (levels, units) = flood_times(table, when), _levels(table, heights)
    name = next(
        (at for at, text in enumerate(table.names) if re.fullmatch(HEADINGS["name"], fold(text))),
        None,
    )
    confirmed, datum = table.find(HEADINGS["confirmed"]), table.find("(?:vertical )?datum")
    if len(datums := set(map(fold, table.cells(datum).values())) - {""}) > 1:
        raise _faulty(
            table.label,
            f"the floods stand on several datums ({some(sorted(datums))}). Use the record's",
        )
    used = {*when.values(), *heights.values(), name, confirmed, *signs}
    used |= {table.find(ZONE_COLUMN), table.find(cells.UNIT_COLUMN)}
    unused = table.unused([at for at in range(len(table.names)) if at not in used])
    said = [f"Levels in {source} were converted from {units}."] * bool(units)
    zeros = {found[0] for at in heights.values() if (found := DATUM.search(table.names[at]))}
    for zero in sorted(zeros):
        said.append(f"Levels in {source} are on {zero}, which was taken for the record's datum.")
    said += [f"Not used from {source}: {'; '.join(unused)}."] * bool(unused)
    for line, row in table.rows.items():
        flood = {"time": times[line], "level": levels[line], "note": " ".join(said) or None}
        texts = {"name": name, "confirmed": confirmed}
        yield (
            line,
            flood | {key: row[at] for key, at in texts.items() if at is not None and row[at]},
        )


def _join_signs(table: SmallTable, level: int | None) -> list[int]:
    """Put `<` or `>` from a column of its own before the level. Returns those columns."""
    found = {at for row in table.rows.values() for at, c in enumerate(row) if c.lower() in _SIGNS}
    if level is None or (sign := table.only(sorted(found - {level}))) is None:
        return []
    for row in table.rows.values():
        if row[sign].lower() in _SIGNS:
            row[level] = f"{row[sign]} {row[level]}"
    return [sign]


def _levels(table: SmallTable, columns: dict[str, int]) -> tuple[dict[int, Any], str]:
    """Each row's level in metres, as a number or as two ends; and any other unit that it had."""
    units = cells.settle_units(table, list(columns.values())).by_column
    found: dict[str, dict[int, float]] = {"level": {}, "low": {}, "high": {}}
    for kind, at in columns.items():
        parts = {line: _parts(kind, cell) for line, cell in table.cells(at).items()}
        for end, values in found.items():
            texts = {line: part[end] for line, part in parts.items() if end in part}
            values |= cells.lengths(table, at, units[at], texts)
    levels = {}
    for line in table.rows:
        level, low, high = (values.get(line) for values in found.values())
        if (level is None) == (low is None and high is None):
            raise _faulty(table.where(line), "give either `level`, or `low`, `high` or both")
        levels[line] = [low, high] if level is None else level
    return levels, " and ".join(
        sorted({unit or "its rows' units" for unit in units.values()} - {"m"})
    )


def _parts(kind: str, cell: str) -> dict[str, str]:
    """A level may be written `<3.1`, `>4.9`, `4.9-5.2`, or as on the command line."""
    if kind == "level" and (bound := _RANGE.fullmatch(cell.lower())):
        return {"high": bound["most"]} if bound["most"] else {"low": bound["least"]}
    ends = {kind: cell}
    if kind == "level" and (pair := _ENDS.fullmatch(cell)):
        low, high = (text.strip() for text in pair.groups() if text is not None)
        ends = {"low": low, "high": high}
    no_limit = {"low": "-inf", "high": "inf"}
    return {end: text for end, text in ends.items() if text.lower() != no_limit.get(end)}


def _faulty(place: str, text: str) -> SurgemaxError:
    return SurgemaxError(f"{place}: {text}.", code="floods_faulty")
