"""Interpret a table's cells as readings, or list everything that is needed to do so."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from surgemax.records.gauges.joining.station import identify
from surgemax.records.gauges.levels import flags
from surgemax.records.gauges.levels.choice import surge_among
from surgemax.records.gauges.levels.numbers import parse_levels
from surgemax.records.gauges.levels.settle import overruled, reminders, settle_levels
from surgemax.records.gauges.levels.units import likely_unit
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.problems import Problems, UnusableError
from surgemax.records.gauges.readings import Readings, plain_stamps
from surgemax.records.gauges.tables import columns, rows, selection, statements
from surgemax.records.gauges.tables.header import Header, unit_in, zone_in
from surgemax.records.gauges.tables.table import Table, mostly
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.times import timing
from surgemax.records.gauges.times.stamps import Stamps
from surgemax.records.gauges.times.zones import check_zone
from surgemax.records.gauges.vocabulary import NUMBER, STAMP

_HOURS_IN_WIDE_ROW = 12


def table_readings(
    table: Table, options: ReadOptions, notes: Notes, header: Header | None = None
) -> Readings:
    """Find the time and the level in `table`. A provider's `header` replaces its own."""
    header = header or statements.table_header(table)
    rank = None
    if len(table):
        notes.routine(f"Read {{n}} file(s) as {table.format}", code="format")
        if options.rows:
            table, rank = selection.choose_rows(table, options.rows, notes)
    if not len(table):
        return Readings(table, header, plain_stamps(np.empty(0, "datetime64[s]")), np.empty(0))
    if not (options.time_column or options.time_format):
        rows.check_not_yearly(table)
    problems = Problems(table.label)
    time, qualifiers, level = _find_columns(table, options, problems, notes)
    listed_zone = columns.column_zone(table, qualifiers)
    taken = time + qualifiers + level + selection.choice_columns(table, options.rows or ())
    zone = listed_zone or zone_in(" ".join(table.names[column] for column in time))
    header = statements.with_columns(header, zone, None, table.label, notes)
    stamps = values = scale = None
    if time:
        with problems.gather():
            stamps = _stamps(
                table, time, qualifiers[:-1] if listed_zone else qualifiers, options, notes
            )
    if stamps and level:
        dated = ~np.isnat(stamps.clock)
        with problems.gather():
            rows.data_rows(table, stamps, level[0], header, notes)
        if dated.any():
            table, stamps = table.keep(dated), stamps.keep(dated)
            rank = None if rank is None else rank[dated]
    with problems.gather():
        selection.check_one_series(table, time + qualifiers, level, rank)
        identify(table, header)
    with problems.gather():
        verdicts = flags.table_verdicts(table, taken, options, notes)
    if level:
        with problems.gather():
            unit, scale = statements.level_unit(table, level[0])
            header = statements.with_columns(header, None, unit, table.label, notes)
            header = replace(header, datum=header.datum or statements.level_datum(table, level[0]))
            values = _values(table, level, overruled(header, options).unit, options, notes)
    if stamps is not None and values is not None and not problems:
        heading = statements.level_heading(table, level[0])
        advice = _flag_advice(table, taken, options)
        return Readings(table, header, stamps, values, verdicts, rank, scale, heading, advice)
    # Whatever the later steps would ask for belongs in the same refusal.
    with problems.gather():
        if not (stamps and np.isfinite(stamps.offset).all()):
            check_zone(overruled(header, options).zone, options.timezone, table.label)
    if time and not level and (likeliest := columns.likeliest_level(table, taken)):
        with Problems("").gather():
            values = _values(table, likeliest, header.unit, options, Notes())
            header = replace(
                header, unit=statements.level_unit(table, likeliest[0])[0] or header.unit
            )
    offsets = np.zeros(len(table)) if columns.mentions_zone(table) else None
    readings = Readings(
        table,
        header,
        stamps or plain_stamps(np.zeros(len(table), "datetime64[s]"), offsets),
        np.full(len(table), np.nan) if values is None else values,
        scale=scale,
        advice=_flag_advice(table, taken, options),
    )
    unit_fits = False
    with problems.gather():
        settle_levels(readings, options, Notes())
        unit_fits = True
    # Until the level's column is known, a unit in any column's name may be the level's.
    may_be_stated = values is None and any(map(unit_in, table.names))
    raise problems.refusal(reminders(readings, options, unit_fits and not may_be_stated))


def _find_columns(
    table: Table, options: ReadOptions, problems: Problems, notes: Notes
) -> tuple[list[int], list[int], list[int]]:
    """Return the columns of the time, of its qualifiers and of the level; none if unsettled."""
    time, qualifiers, level = [], [], []
    with problems.gather():
        time = timing.find_time(table, options)
        qualifiers = columns.qualifier_columns(table, time)
    if not (time or any(table.names) or options.level_column or _has_dates(table)):
        return [], [], []  # any column may yet turn out to be part of the time
    with problems.gather():
        taken = time + qualifiers + selection.choice_columns(table, options.rows or ())
        if options.flag_column is not None:
            taken.append(columns.chosen_column(table, options.flag_column, "flag_column"))
        named = {str(number): fold(name) for number, name in enumerate(table.names, 1)}
        choice = options.level_column or surge_among(named, options)
        level = columns.level_columns(table, choice, taken)
    if time and level:
        notes.routine(
            f"Took the time from column {' + '.join(map(table.title, time))} "
            f"and the level from column {table.title(level[0])} in {{n}} file(s)",
            code="columns",
        )
        columns.note_downward(table.names[level[0]], notes)
    return time, qualifiers, level


def _has_dates(table: Table) -> bool:
    return any(mostly(STAMP, cells) for cells in table.samples)


def _stamps(
    table: Table, time: list[int], qualifiers: list[int], options: ReadOptions, notes: Notes
) -> Stamps:
    """Read the times, refusing at once those too far apart for any choice of level to help."""
    numeric = sum(mostly(NUMBER, cells) for c, cells in enumerate(table.samples) if c not in time)
    is_wide = numeric >= _HOURS_IN_WIDE_ROW
    try:
        stamps = timing.read_stamps(table, time, qualifiers, options, notes)
        dated = ~np.isnat(stamps.clock)
        if stamps.dates_only or dated.mean() > 0.5:  # otherwise they were read wrongly
            days = 0.45 if is_wide else 0.95
            rows.check_not_daily(table, stamps.clock[dated], days, stamps.dates_only)
    except UnusableError:
        if is_wide:
            raise timing.wide_rows(table) from None
        raise
    return stamps


def _flag_advice(table: Table, taken: Sequence[int], options: ReadOptions) -> list[str]:
    unknown = [] if options.bad_flags else flags.unknown_flags(table, taken)
    return [flags.flag_advice(table, column) for column in unknown[:3]]


def _values(
    table: Table, level: list[int], stated: str | None, options: ReadOptions, notes: Notes
) -> np.ndarray:
    """Return the levels in the file's unit, with NaN for cells without one."""
    unit = likely_unit(table, stated, options.units)
    values = parse_levels(table, level[0], unit, notes)
    for column in level[1:]:
        spare = parse_levels(table, column, unit, notes)
        used = np.isnan(values) & ~np.isnan(spare)
        notes.add(
            f"Took {{n}} level(s) from {table.names[column]!r} for lack of others",
            used.sum(),
            code="less_preferred",
        )
        values = np.where(used, spare, values)
    return values
