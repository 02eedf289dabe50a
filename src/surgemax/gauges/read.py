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
from surgemax.gauges.netcdf import NETCDF, read_netcdf
from surgemax.gauges.notes import Notes
from surgemax.gauges.options import ReadOptions, check_options
from surgemax.gauges.piece import Piece, read_piece, settle_readings
from surgemax.gauges.record import Record
from surgemax.gauges.repeats import merge_repeats
from surgemax.gauges.sources import Source, open_sources
from surgemax.gauges.station import common_station

_NO_OPTIONS = ReadOptions()


def read_gauge(paths: Sequence[Path], options: ReadOptions = _NO_OPTIONS) -> Record:
    """Read one station's files, in any order and any supported format.

    Raises SurgemaxError, naming the remedy, wherever reading on would mean a guess.
    """
    check_options(options)
    if not paths:
        raise SurgemaxError("No gauge files were given. Name at least one.")
    files = sorted(map(Path, paths))
    label = str(files[0]) if len(files) == 1 else f"The record in {files[0]} and the other files"
    notes = Notes()
    return join_pieces(_read_pieces(files, options, label, notes), options, label, notes)


def join_pieces(pieces: list[Piece], options: ReadOptions, label: str, notes: Notes) -> Record:
    """Make one hourly record of a station's pieces, which `label` names in messages."""
    if all(np.isnan(piece.level).all() for piece in pieces):
        raise _no_values(label, notes)
    station = common_station([piece.station for piece in pieces], notes)
    zones = [(piece.station.label, piece.zone) for piece in pieces if piece.zone]
    check_bases(zones, "timezone", options.timezone, notes)
    units = [(piece.station.label, piece.unit) for piece in pieces if piece.unit]
    check_bases(units, "units", options.units, notes)
    series = _hourly_series(pieces, label, notes)
    first, last = (f"{time:%Y-%m-%d %H:%M}" for time in series["time"].iloc[[0, -1]])
    notes.add(f"The series has {{n}} hourly value(s) from {first} to {last} UTC", len(series))
    return Record(
        series, station.name, station.latitude, station.longitude, notes.sentences(), station.datum
    )


def _read_pieces(files: list[Path], options: ReadOptions, label: str, notes: Notes) -> list[Piece]:
    pieces, rows = [], 0
    for source in (source for path in files for source in open_sources(path, notes)):
        piece = _read_source(source, options, notes)
        if piece is None:
            notes.add("Skipped {n} sheet(s) or archive member(s) without a table", 1, source.label)
            continue
        rows += len(piece.time)
        if rows > limits.MOST_ROWS:
            raise SurgemaxError(
                f"{label} has more than {limits.MOST_ROWS:,} rows, the limit for one station. "
                "Thin it to hourly values first."
            )
        pieces.append(piece)
        if np.isnan(piece.level).all():
            notes.add("Found no data in {n} file(s)", first=source.label)
    return pieces


def _read_source(source: Source, options: ReadOptions, notes: Notes) -> Piece | None:
    if source.is_netcdf:
        notes.add(f"Read {{n}} file(s) as {NETCDF}")
        return settle_readings(
            read_netcdf(source.text, source.label, options, notes), options, notes
        )
    table = read_table(source)
    return None if table is None else read_piece(table, options, notes)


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
