"""A list of floods in a small CSV, as people and spreadsheets save it, or in a DataFrame."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.text.decoding import fold, to_utf8

LARGEST_FILE = 1_000_000  # bytes
HEADINGS = {
    "time": r"(time|date|date ?time)( utc| gmt)?",
    "level": r"(water )?level( m| metres| meters)?",
    "low": r"(level )?low( m| metres| meters)?",
    "high": r"(level )?high( m| metres| meters)?",
    "name": "name",
    "confirmed": "confirmed",
}
LAYOUT = (
    "a header with `time` and `level`, or `time`, `low` and `high`, in UTC and metres, then a row "
    "for each flood, such as 1938-09-21 22:00,5.337"
)
FRAME = "The DataFrame of floods"
_ISO = re.compile(r"\d{4}-\d\d?-\d\d?(?:[T ]\d\d?:[\d:.+-]+(?:Z| ?UTC| ?GMT)?)?")


def flood_rows(path: Path) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each flood's line number, and its values keyed as in the config."""
    text = _text(path)
    for delimiter in ",;\t|":
        rows = _rows(path, text, delimiter)
        for line, header in rows:
            keys = [_key(cell) for cell in header]
            if "time" in keys and {"level", "low"} & set(keys):
                _check_header(f"{path}, line {line}", keys)
                yield from _floods(str(path), "line", keys, dict(rows))
                return
    raise SurgemaxError(f"{path}, line 1: this is not a list of floods. It needs {LAYOUT}.")


def frame_rows(frame: Any) -> Iterator[tuple[int, dict[str, Any]]]:
    """As `flood_rows`, for a pandas DataFrame with the columns of a file, or times as its index."""
    keys = [_key(str(name)) for name in frame.columns]
    if "time" not in keys and frame.index.dtype.kind not in "iuf":
        frame, keys = frame.reset_index(allow_duplicates=True), ["time", *keys]
    if "time" not in keys or not {"level", "low"} & set(keys):
        raise SurgemaxError(f"{FRAME} has the columns {list(frame.columns)}. It needs {LAYOUT}.")
    _check_header(FRAME, keys)
    cells = frame.astype(object).where(frame.notna(), "").itertuples(index=False)
    rows = {number: list(map(_cell, row)) for number, row in enumerate(cells, 1)}
    yield from _floods(FRAME, "row", keys, {n: row for n, row in rows.items() if any(row)})


def _cell(value: object) -> str:
    """pandas turns a bare date into midnight."""
    return str(value).strip().removesuffix(" 00:00:00" if isinstance(value, datetime) else "")


def _floods(
    label: str, word: str, keys: list[str | None], rows: dict[int, list[str]]
) -> Iterator[tuple[int, dict[str, Any]]]:
    floods = {n: _values(f"{label}, {word} {n}", keys, cells) for n, cells in rows.items()}
    if others := [flood for flood in floods.values() if not _ISO.fullmatch(flood["time"])]:
        for flood, time in zip(others, _iso_times(label, [f["time"] for f in others]), strict=True):
            flood["time"] = time
    yield from floods.items()


def _iso_times(label: str, texts: list[str]) -> list[str]:
    """Read the spellings of gauge files. No note reaches the user, so nothing may be assumed."""
    from surgemax.records.gauges.times.dates import DateOrderError  # loads numpy and pyarrow
    from surgemax.records.gauges.times.stamps import respelled

    notes = Notes()
    try:
        times = respelled(texts, label, notes)
    except DateOrderError as error:
        doubt = str(error).rpartition(" Set ")[0]
        raise SurgemaxError(f"{doubt} Write the year first, as in 1938-09-21.") from None
    if any("two-digit years" in note for note in notes.sentences()):
        raise SurgemaxError(f"{label} has two-digit years. Write all four, as in 1938-09-21.")
    return times


def _text(path: Path) -> str:
    try:
        with path.expanduser().open("rb") as stream:
            data = stream.read(LARGEST_FILE + 1)
    except OSError as error:
        raise SurgemaxError(f"Cannot open the list of floods {path}: {error.strerror}.") from None
    text = to_utf8(data, Notes()) if len(data) <= LARGEST_FILE else None
    if text is None:
        raise SurgemaxError(f"{path} is not a small text file. Save the floods as CSV: {LAYOUT}.")
    return text.decode()


def _rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any("\n" in cell for cell in cells) and text.count('"') % 2:
                raise csv.Error("a quotation mark is not closed")
            if any(cells) and not cells[0].startswith("#"):
                yield reader.line_num, cells
    except csv.Error as error:
        raise SurgemaxError(f"{path}, line {reader.line_num}: {error}. Mend the file.") from None


def _key(heading: str) -> str | None:
    return next((key for key, form in HEADINGS.items() if re.fullmatch(form, fold(heading))), None)


def _check_header(place: str, keys: list[str | None]) -> None:
    for key in HEADINGS:
        if keys.count(key) > 1:
            raise SurgemaxError(f"{place}: two columns give the `{key}`. Put it in one.")
    if ("low" in keys) != ("high" in keys):
        raise SurgemaxError(
            f"{place}: give both `low` and `high` columns. An empty `high` means at least `low`."
        )


def _values(place: str, keys: list[str | None], cells: list[str]) -> dict[str, Any]:
    if any(cells[len(keys) :]):
        raise SurgemaxError(
            f"{place}: more values than the header has columns. Write decimals with a point, and "
            "put text that holds a comma in double quotes."
        )
    row: dict[str, Any] = {
        key: cell for key, cell in zip(keys, cells, strict=False) if key and cell
    }
    level, low, high = (row.pop(key, "").replace(",", ".") for key in ("level", "low", "high"))
    if bool(level) == bool(low) or (level and high):
        raise SurgemaxError(f"{place}: give either `level`, or `low` with or without `high`.")
    # With the year first, slashes and points leave no doubt about the order.
    time = re.sub(r"^(\d{4})[/.](\d+)[/.]", r"\1-\2-", row.get("time", ""))
    return row | {"time": time, "level": level or [low, high or None]}
