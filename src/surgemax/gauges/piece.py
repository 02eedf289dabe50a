"""Interpret one table as UTC times and levels in metres."""

from dataclasses import dataclass, field, replace

import numpy as np

from surgemax.gauges import columns, gaps, rows, units
from surgemax.gauges.basis import Basis
from surgemax.gauges.decoding import fold
from surgemax.gauges.formats import MEDS
from surgemax.gauges.header import Header, read_header, unit_in, zone_in
from surgemax.gauges.levels import parse_levels, suffix_unit
from surgemax.gauges.notes import Notes
from surgemax.gauges.options import ReadOptions, parse_date_order
from surgemax.gauges.readings import Readings
from surgemax.gauges.replies import IWLS_JSON
from surgemax.gauges.stamps import Stamps, parse_stamps, stamp_texts
from surgemax.gauges.station import Station, identify
from surgemax.gauges.table import Table
from surgemax.gauges.zones import to_utc


@dataclass(frozen=True)
class Piece:
    """One file's rows in its own order. Gaps stay in as NaN, as they show the sampling interval."""

    station: Station
    zone: Basis | None
    unit: Basis | None
    time: np.ndarray = field(default_factory=lambda: np.empty(0, "datetime64[s]"))
    level: np.ndarray = field(default_factory=lambda: np.empty(0))


def read_piece(table: Table, options: ReadOptions, notes: Notes) -> Piece:
    """Find the time and the level in `table`, and convert them."""
    name_rows = [line for line in table.preamble if _is_name_row(line, table.names)]
    header = read_header([line for line in table.preamble if line not in name_rows])
    if not len(table):
        return _without_rows(table, header)
    notes.add(f"Read {{n}} file(s) as {table.format}")
    time = columns.time_columns(table, options.time_column)
    qualifiers = columns.qualifier_columns(table, time)
    level = columns.level_columns(table, options.level_column, time + qualifiers)
    notes.add(
        f"Took the time from column {' + '.join(map(table.title, time))} "
        f"and the level from column {table.title(level[0])} in {{n}} file(s)"
    )
    listed_zone = columns.column_zone(table, qualifiers)
    qualifiers = qualifiers[:-1] if listed_zone else qualifiers
    zone_said = listed_zone or zone_in(" ".join(table.names[column] for column in time))
    header = _with_columns(header, zone_said, _stated_unit(table, level[0]), table.label, notes)
    stamps = _stamps(table, time, qualifiers, options, notes)
    dated = rows.data_rows(table, stamps, level[0], header, notes)
    table, stamps = table.keep(dated), stamps.keep(dated)
    if not len(table):
        return _without_rows(table, header)
    unit = units.settle_unit(table, header.unit, options.units, Notes())
    values = _values(table, level, unit, notes)
    readings = Readings(table, header, stamps, values, gaps.table_verdicts(table, notes))
    return settle_readings(readings, options, notes)


def settle_readings(readings: Readings, options: ReadOptions, notes: Notes) -> Piece:
    """Bring readings to UTC and metres, with NaN for every kind of gap."""
    dated = ~np.isnat(readings.stamps.clock)
    if not dated.all():
        first = readings.table.where(dated.argmin())
        notes.add("Dropped {n} row(s) without a time", (~dated).sum(), first)
    table, stamps, header = readings.table.keep(dated), readings.stamps.keep(dated), readings.header
    if not len(table):
        return _without_rows(table, header)
    values = readings.values[dated]
    rows.check_times(table, stamps)
    utc, zone = to_utc(stamps, table, header.zone, options.timezone, notes, values)
    unit = units.settle_unit(table, header.unit, options.units, notes)
    if (empty := np.isnan(values)).any():
        notes.add("Dropped {n} row(s) without a level", empty.sum(), table.where(empty.argmax()))
    sentinels = [*(options.missing_values or ()), *([] if header.null is None else [header.null])]
    values[gaps.sentinel_rows(values, sentinels, notes)] = np.nan
    verdicts = {note: marked[dated] for note, marked in readings.verdicts.items()}
    values[gaps.rejected_rows(verdicts, ~np.isnan(values), notes)] = np.nan
    metres = units.to_metres(values, unit, table, notes)
    known = ~np.isnat(utc)
    return Piece(identify(table, header), zone, unit, utc[known], metres[known])


def _with_columns(
    header: Header, zone: str | None, unit: str | None, label: str, notes: Notes
) -> Header:
    """What a column says about itself outranks the lines above the table."""
    for own, above in [(zone, header.zone), (unit, header.unit)]:
        if own and above and own != above and {own, above} != {"UTC", "GMT"}:
            sentence = f"Followed the column's {own}, not the header's {above}, in {{n}} file(s)"
            notes.add(sentence, first=label)
    return replace(header, zone=zone or header.zone, unit=unit or header.unit)


def _is_name_row(line: str, names: list[str]) -> bool:
    """Whether the names, or their units, came from this line. They speak only for their column."""
    words = fold(line).split()
    return (
        len(words) > 1
        and set(words) <= set(fold(" ".join(names)).split())
        and (not {"zone", "timezone", "units", "unit"} & set(words[:2]))
    )


def _without_rows(table: Table, header: Header) -> Piece:
    """A file of metadata still speaks for the files beside it."""
    zone = "UTC" if header.zone == "GMT" else header.zone
    return Piece(
        identify(table, header),
        Basis("file", zone) if zone else None,
        Basis("file", header.unit) if header.unit else None,
    )


def _stated_unit(table: Table, level: int) -> str | None:
    if table.format == IWLS_JSON:
        return "m"
    unit_columns = [c for c, name in enumerate(table.names) if fold(name) in ("unit", "units")]
    listed = " or ".join(sorted({cell for c in unit_columns for cell in table.samples[c]}))
    in_column = listed if " or " in listed else unit_in(listed)
    return suffix_unit(table, level) or unit_in(table.names[level]) or in_column


def _stamps(
    table: Table, time: list[int], qualifiers: list[int], options: ReadOptions, notes: Notes
) -> Stamps:
    order = parse_date_order(options.date_order) if options.date_order else None
    name = table.names[time[0]]
    spelled = fold(name).replace(" ", "")
    usual = "dmy" if "ddmmyy" in spelled else "mdy" if "mmddyy" in spelled else None
    if table.format == MEDS and table.samples[time[0]][0].upper().endswith(("AM", "PM")):
        usual = "dmy"  # the archive's older spelling
    return parse_stamps(stamp_texts(table, time, qualifiers), table, name, order, usual, notes)


def _values(table: Table, level: list[int], unit: Basis, notes: Notes) -> np.ndarray:
    """Return the levels in the file's unit, with NaN for cells without one."""
    values = parse_levels(table, level[0], unit.value, notes)
    for column in level[1:]:
        spare = parse_levels(table, column, unit.value, notes)
        used = np.isnan(values) & ~np.isnan(spare)
        notes.add(
            f"Took {{n}} level(s) from {table.names[column]!r} for lack of others", used.sum()
        )
        values = np.where(used, spare, values)
    return values
