"""Read a station's files into one hourly record."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.joining.basis import check_bases
from surgemax.records.gauges.joining.hourly import hourly_rows
from surgemax.records.gauges.joining.piece import Piece, settle_readings
from surgemax.records.gauges.joining.repeats import merge_repeats
from surgemax.records.gauges.joining.station import common_station
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.passing import passing_faults
from surgemax.records.gauges.problems import Problems
from surgemax.records.gauges.providers.registry import provider_of
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.record import Record
from surgemax.records.gauges.tables.formats import read_table
from surgemax.records.gauges.tables.interpret import table_readings
from surgemax.records.gauges.text.unpacking import Unpacked, open_sources
from surgemax.records.gauges.validation import check_options

_NO_OPTIONS = ReadOptions()


def read_gauge(
    paths: Sequence[Path], options: ReadOptions = _NO_OPTIONS, *, compare_tides: bool = True
) -> Record:
    """Read one station's files, in any order and any supported format.

    Raises SurgemaxError, naming the remedy, wherever reading on would mean a guess. Files known to
    be one station's, such as the pieces of a download, can do without `compare_tides`. A lack of
    memory or of permission raises PassingError.
    """
    check_options(options)
    if not paths:
        raise SurgemaxError("No gauge files were given. Name at least one.", code="no_file")
    files = sorted(map(Path, paths))
    label = str(files[0]) if len(files) == 1 else f"The record in {files[0]} and the other files"
    notes = Notes()
    with passing_faults(label):
        pieces = _read_pieces(files, options, label, notes)
        return join_pieces(pieces, options, label, notes, compare_tides)


def join_pieces(
    pieces: list[Piece], options: ReadOptions, label: str, notes: Notes, compare_tides: bool = True
) -> Record:
    """Make one hourly record of a station's pieces, which `label` names in messages."""
    if all(np.isnan(piece.level).all() for piece in pieces):
        raise _no_values(label, notes)
    insist = "station" in (options.overrule or ())
    station = common_station([piece.station for piece in pieces], notes, insist)
    problems = Problems(label)
    with problems.gather():
        zones = [(piece.station.label, piece.zone) for piece in pieces if piece.zone]
        check_bases(zones, "timezone", options.timezone, notes)
    with problems.gather():
        units = [(piece.station.label, piece.unit) for piece in pieces if piece.unit]
        check_bases(units, "units", options.units, notes)
    if problems:
        raise problems.refusal()
    series = _hourly_series(pieces, label, notes)
    if insist:
        notes.add(
            "Took the files for one station's without checking, as told", code="station_unchecked"
        )
    elif compare_tides and len(pieces) > 1:
        from surgemax.records.gauges.joining.agreement import check_tides  # loads the tidal tables

        check_tides(pieces, notes)
    first, last = (f"{time:%Y-%m-%d %H:%M}" for time in series["time"].iloc[[0, -1]])
    notes.routine(
        f"The series has {{n}} hourly value(s) from {first} to {last} UTC",
        len(series),
        code="summary",
    )
    return Record(
        series, station.name, station.latitude, station.longitude, notes.sentences(), station.datum
    )


def _read_pieces(files: list[Path], options: ReadOptions, label: str, notes: Notes) -> list[Piece]:
    pieces, rows = [], 0
    for source in (source for path in files for source in open_sources(path, notes)):
        blocks = _read_source(source, options, notes)
        if not blocks:
            notes.add(
                "Skipped {n} sheet(s) or archive member(s) without a table",
                1,
                source.label,
                code="skipped_part",
            )
        for readings in blocks:
            rows += len(readings.table)
            if rows > limits.MOST_ROWS:
                raise SurgemaxError(
                    f"{label} has more than {limits.MOST_ROWS:,} rows, the limit for one station. "
                    "Thin it to hourly values first.",
                    code="too_large",
                )
            pieces.append(settle_readings(readings, options, notes))
            if np.isnan(pieces[-1].level).all():
                notes.add("Found no data in {n} file(s)", first=source.label, code="skipped_part")
    return pieces


def _read_source(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    if source.is_netcdf:
        from surgemax.records.gauges.arrays.netcdf import read_netcdf  # netCDF4 is slow to load

        return [read_netcdf(source.text, source.label, options, notes)]
    if source.is_parquet:
        from surgemax.records.gauges.tables.parquet import parquet_table  # seldom needed

        stored, header = parquet_table(source.text, source.label)
        return [table_readings(stored, options, notes, header)]
    if provider := provider_of(source):
        return provider.read(source, options, notes)
    table = read_table(source)
    return [] if table is None else [table_readings(table, options, notes)]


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
        + " Check the station and the period, and download or export it again.",
        code="no_data",
    )
