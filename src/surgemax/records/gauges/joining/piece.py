"""One table or block of a station's record, as UTC times and levels in metres."""

from dataclasses import dataclass, field

import numpy as np

from surgemax.records.gauges.joining.basis import Basis
from surgemax.records.gauges.joining.repeats import later_in_burst
from surgemax.records.gauges.joining.station import Station, identify
from surgemax.records.gauges.levels.settle import overruled, reminders, settle_levels, settle_times
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.problems import Problems
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables.selection import outranked


@dataclass(frozen=True)
class Piece:
    """One file's rows in its own order. Gaps stay in as NaN, as they show the sampling interval.

    `heading` is the level column's name, if that may be a place's.
    """

    station: Station
    zone: Basis | None
    unit: Basis | None
    time: np.ndarray = field(default_factory=lambda: np.empty(0, "datetime64[s]"))
    level: np.ndarray = field(default_factory=lambda: np.empty(0))
    heading: str | None = None


def settle_readings(readings: Readings, options: ReadOptions, notes: Notes) -> Piece:
    """Convert readings from any source, or list all that is needed to do so."""
    if (undated := np.isnat(readings.stamps.clock)).any():
        first = readings.table.where(undated.argmax())
        notes.add("Dropped {n} row(s) without a time", undated.sum(), first, code="no_time")
        readings = readings.keep(~undated)
    station = identify(readings.table, readings.header)
    if not len(readings.table):  # a file of metadata still applies to the other files
        header = overruled(readings.header, options)
        said = ("UTC" if header.zone == "GMT" else header.zone, header.unit)
        zone, unit = (Basis("file", value) if value else None for value in said)
        return Piece(station, zone, unit)
    problems, unit = Problems(readings.table.label), None
    with problems.gather():
        utc, zone = settle_times(readings, options, notes)
    with problems.gather():
        metres, unit = settle_levels(readings, options, notes)
    if problems:
        raise problems.refusal(reminders(readings, options, about_unit=unit is not None))
    kept = ~np.isnat(utc)
    if readings.rank is not None:
        kept &= ~outranked(utc, ~np.isnan(metres), readings.rank, notes)
    if not kept.all():
        utc, metres = utc[kept], metres[kept]
    if (later := later_in_burst(utc, metres, notes)).any():
        utc, metres = utc[~later], metres[~later]
    return Piece(station, zone, unit, utc, metres, readings.heading)
