"""Read a station's files into one hourly record."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.errors import SurgemaxError
from surgemax.gauges import limits
from surgemax.gauges.basis import check_bases
from surgemax.gauges.formats import read_table
from surgemax.gauges.hourly import hourly_rows
from surgemax.gauges.notes import Notes
from surgemax.gauges.options import ReadOptions, parse_date_order, parse_timezone, parse_units
from surgemax.gauges.piece import Piece, read_piece
from surgemax.gauges.record import Record
from surgemax.gauges.repeats import merge_repeats
from surgemax.gauges.sources import open_sources
from surgemax.gauges.station import common_station

_NO_OPTIONS = ReadOptions()


def read_gauge(paths: Sequence[Path], options: ReadOptions = _NO_OPTIONS) -> Record:
    """Read one station's files, in any order and any supported format.

    Raises SurgemaxError, naming the remedy, wherever reading on would mean a guess.
    """
    _check_options(options)
    if not paths:
        raise SurgemaxError("No gauge files were given. Name at least one.")
    files = sorted(map(Path, paths))
    label = str(files[0]) if len(files) == 1 else f"The record in {files[0]} and the other files"
    notes = Notes()
    pieces = _read_pieces(files, options, label, notes)
    station = common_station([piece.station for piece in pieces], notes)
    zones = [(piece.station.label, piece.zone) for piece in pieces if piece.zone]
    check_bases(zones, "timezone", options.timezone, notes)
    units = [(piece.station.label, piece.unit) for piece in pieces if piece.unit]
    check_bases(units, "units", options.units, notes)
    series = _hourly_series(pieces, label, notes)
    first, last = (f"{time:%Y-%m-%d %H:%M}" for time in series["time"].iloc[[0, -1]])
    notes.add(f"The series has {{n}} hourly value(s) from {first} to {last} UTC", len(series))
    return Record(series, station.name, station.latitude, station.longitude, notes.sentences())


def _check_options(options: ReadOptions) -> None:
    """Refuse a mistyped setting even if these files happen not to need it."""
    for text, parse in [
        (options.timezone, parse_timezone),
        (options.units, parse_units),
        (options.date_order, parse_date_order),
    ]:
        if text is not None:
            parse(text)


def _read_pieces(files: list[Path], options: ReadOptions, label: str, notes: Notes) -> list[Piece]:
    pieces, rows, any_values = [], 0, False
    for source in (source for path in files for source in open_sources(path, notes)):
        table = read_table(source)
        if table is None:
            notes.add("Skipped {n} sheet(s) or archive member(s) without a table", 1, source.label)
            continue
        rows += len(table)
        if rows > limits.MOST_ROWS:
            raise SurgemaxError(
                f"{label} has more than {limits.MOST_ROWS:,} rows, the limit for one station. "
                "Thin it to hourly values first."
            )
        pieces.append(read_piece(table, options, notes))
        if np.isnan(pieces[-1].level).all():
            notes.add("Found no data in {n} file(s)", first=source.label)
        else:
            any_values = True
    if not any_values:
        raise _no_values(label, notes)
    return pieces


def _hourly_series(pieces: list[Piece], label: str, notes: Notes) -> pd.DataFrame:
    time, level = merge_repeats(
        np.concatenate([piece.time for piece in pieces]),
        np.concatenate([piece.level for piece in pieces]),
        np.repeat(np.arange(len(pieces), dtype=np.int32), [len(piece.time) for piece in pieces]),
        [piece.station.label for piece in pieces],
        notes,
    )
    keep = hourly_rows(time, ~np.isnan(level), label, notes)
    if not keep.any():
        raise _no_values(label, notes)
    return pd.DataFrame({"time": time[keep].astype("datetime64[s]"), "level": level[keep]})


def _no_values(label: str, notes: Notes) -> SurgemaxError:
    reasons = [s for s in notes.sentences() if s.startswith(("Dropped", "Skipped", "Left"))]
    return SurgemaxError(
        " ".join([f"{label} holds no data: no valid water level was found.", *reasons])
        + " Check the station and the period, and download or export it again."
    )
