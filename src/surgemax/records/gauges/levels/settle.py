"""Bring readings to UTC and metres, with NaN for every kind of gap."""

from dataclasses import replace

import numpy as np

from surgemax.records.gauges.joining.basis import Basis
from surgemax.records.gauges.levels import gaps, units
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, setting
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables import rows
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.times.zones import to_utc


def overruled(header: Header, options: ReadOptions) -> Header:
    """Drop the statements that the user knows to be wrong."""
    keys = options.overrule or ()
    zone, unit = (
        None if "timezone" in keys else header.zone,
        None if "units" in keys else header.unit,
    )
    return replace(header, zone=zone, unit=unit)


def settle_times(
    readings: Readings, options: ReadOptions, notes: Notes
) -> tuple[np.ndarray, Basis]:
    """Return UTC, and how the zone was settled."""
    table, stamps, stated = readings.table, readings.stamps, readings.header.zone
    rows.check_times(table, stamps)
    rows.note_early_midnights(table, stamps.clock, notes)
    if "timezone" in (options.overrule or ()):
        if stated or not np.isnan(stamps.offset).all():
            notes.add(
                f"Overruled the time zone {stated or 'of the stamps'} in {{n}} file(s)",
                code="overruled",
            )
        stamps, stated = replace(stamps, offset=np.full(len(table), np.nan)), None
    return to_utc(stamps, table, stated, options.timezone, notes, readings.values)


def settle_levels(
    readings: Readings, options: ReadOptions, notes: Notes
) -> tuple[np.ndarray, Basis]:
    """Return metres, and how the unit was settled."""
    table, header, values = (
        readings.table,
        overruled(readings.header, options),
        readings.values.copy(),
    )
    if header.unit != readings.header.unit:
        notes.add(f"Overruled the unit {readings.header.unit} in {{n}} file(s)", code="overruled")
    unit = units.settle_unit(table, header.unit, options.units, notes)
    if (empty := np.isnan(values)).any():
        notes.routine(
            "Dropped {n} row(s) without a level",
            empty.sum(),
            table.where(empty.argmax()),
            code="no_level",
        )
    sentinels = [*(options.missing_values or ()), *([] if header.null is None else [header.null])]
    values[gaps.sentinel_rows(values, sentinels, notes)] = np.nan
    verdicts = readings.verdicts
    if options.valid_range:
        low, high = options.valid_range
        sentence = f"Dropped {{n}} value(s) outside the range {low:g} to {high:g}"
        verdicts = verdicts | {sentence: (values < low) | (values > high)}
    values[gaps.rejected_rows(verdicts, ~np.isnan(values), notes)] = np.nan
    if readings.scale is not None and header.unit:
        unsaid = np.isnan(readings.scale) & ~np.isnan(values)
        notes.add("Converted each row by its own unit in {n} file(s)", code="unit_by_row")
        notes.add(
            "Dropped {n} row(s) without a unit",
            unsaid.sum(),
            table.where(unsaid.argmax()),
            code="no_unit",
        )
        values = np.round(values * readings.scale, 9)
    return units.to_metres(values, unit, table, notes), unit


def reminders(readings: Readings, options: ReadOptions, about_unit: bool) -> list[str]:
    """What would be assumed or left unused, for a user who is about to choose settings anyway."""
    header, said = readings.header, list(readings.advice)
    if not (header.zone or options.timezone) and np.isnan(readings.stamps.offset).all():
        said.append(f"no time zone is stated. Unless it is UTC, set {setting('timezone')}.")
    if about_unit and not (header.unit or options.units):
        unit = units.likely_unit(readings.table, None, None)
        said.append(f"no unit is stated. Unless it is {unit}, set {setting('units')}.")
    return said
