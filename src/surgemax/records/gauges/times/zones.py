"""Turn clock readings into UTC."""

from datetime import tzinfo

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.joining.basis import Basis
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import example, parse_timezone, setting
from surgemax.records.gauges.tables.header import LOCAL_DAYLIGHT, LOCAL_STANDARD
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.times.stamps import Stamps

_KEY = setting("timezone")


def to_utc(
    stamps: Stamps,
    table: Table,
    stated: str | None,
    option: str | None,
    notes: Notes,
    levels: np.ndarray | None = None,
) -> tuple[np.ndarray, Basis]:
    """Return UTC (NaT where daylight saving leaves it open) and how the zone was settled.

    `levels` tell a row that is given twice from an hour that the clocks repeated.
    """
    has_offset = ~np.isnan(stamps.offset)
    utc = stamps.clock - np.where(has_offset, stamps.offset, 0).astype(int).view("timedelta64[s]")
    if has_offset.all():
        notes.routine("Took the time zone from the time stamps of {n} file(s)", code="timezone")
        agrees = option is None or _agrees(stamps.clock, utc, parse_timezone(option))
        said = stamps.offset.any()
        return utc, Basis("file", "another offset than UTC" if said else "UTC", agrees)
    if has_offset.any() and not (stated or option) and stamps.offset[has_offset].any():
        raise SurgemaxError(
            f"{table.where(has_offset.argmin())}: the time has no UTC offset, unlike others in "
            f"the file. Set {_KEY}.",
            code="unsettled_timezone",
        )
    zone, basis = _settle(stated, option, table.label, notes)
    if basis.origin == "assumed":
        _refuse_daylight_saving(stamps.clock, levels, table)
    local = _localise(stamps.clock, zone, table, notes)
    if basis.origin == "file" and option:
        basis = Basis("file", basis.value, _agrees(stamps.clock, local, parse_timezone(option)))
    return np.where(has_offset, utc, local) if has_offset.any() else local, basis


def check_zone(stated: str | None, option: str | None, label: str) -> None:
    """Refuse a zone that stays open, as far as that shows without the times."""
    _settle(stated, option, label, Notes())


def _settle(
    stated: str | None, option: str | None, label: str, notes: Notes
) -> tuple[tzinfo, Basis]:
    if stated and (zone := _known_zone(stated)):
        notes.routine(
            f"Took the time zone {_describe(stated, zone)} from the header of {{n}} file(s)",
            code="timezone",
        )
        return zone, Basis("file", "UTC" if str(zone) == "UTC" else stated)
    if option:
        zone = parse_timezone(option)
        _check_kind_of_zone(stated, option, zone, label)
        notes.add(
            f"Applied the time zone setting {_describe(option, zone)} to {{n}} file(s)",
            code="timezone",
        )
        return zone, Basis("option", option)
    if stated:
        raise SurgemaxError(
            f"{label} gives its time zone as {stated!r}, which does not fix the offset from UTC. "
            f"Set {_KEY}: an offset such as -04:00 for standard time all year, or a name such as "
            "America/Halifax for clocks that follow daylight saving.",
            code="unsettled_timezone",
        )
    notes.add(
        f"Assumed UTC for {{n}} file(s) with no stated time zone; otherwise set {_KEY}",
        code="assumed_utc",
    )
    return parse_timezone("UTC"), Basis("assumed", "UTC")


def _known_zone(text: str) -> tzinfo | None:
    try:
        return parse_timezone(text)
    except SurgemaxError:
        return None


def _describe(text: str, zone: tzinfo) -> str:
    is_abbreviation = text.isalpha() and str(zone).upper() != text.upper()
    return f"{text} ({zone})" if is_abbreviation else text


def _check_kind_of_zone(stated: str | None, option: str, zone: tzinfo, label: str) -> None:
    is_fixed = zone.utcoffset(None) is not None
    if stated == LOCAL_STANDARD and not is_fixed:
        raise SurgemaxError(
            f"{label} is in {stated}, but {option} may follow daylight saving. "
            f"Set {_KEY} to the fixed offset, such as -05:00.",
            code="needs_fixed_offset",
        )
    if stated == LOCAL_DAYLIGHT and is_fixed:
        raise SurgemaxError(
            f"{label} is in {stated}, but {option} is a fixed offset. "
            f"Set {_KEY} to the zone's name, such as America/New_York.",
            code="needs_zone_name",
        )


def _agrees(clock: np.ndarray, utc: np.ndarray, zone: tzinfo) -> bool:
    known = ~np.isnat(utc)
    shown = pd.DatetimeIndex(utc[known], tz="UTC").tz_convert(zone).tz_localize(None)
    return bool((shown.to_numpy() == clock[known]).all())


def _localise(clock: np.ndarray, zone: tzinfo, table: Table, notes: Notes) -> np.ndarray:
    if (offset := zone.utcoffset(None)) is not None:
        return clock - np.timedelta64(int(offset.total_seconds()), "s")
    early, late = (
        pd.DatetimeIndex(clock)
        .tz_localize(zone, ambiguous=np.full(len(clock), summer), nonexistent="NaT")
        .tz_convert(None)
        .to_numpy("datetime64[s]")
        for summer in (True, False)
    )
    if (skipped := np.isnat(early)).any():
        row = skipped.argmax()
        raise SurgemaxError(
            f"{table.where(row)}: clocks in {zone} skipped {clock[row]}, so the file is probably "
            f"in standard time all year. Set {_KEY} to the fixed offset, such as -04:00, with "
            f"{example('overrule', 'timezone')} if the file names the zone.",
            code="skipped_hour",
        )
    early, late = np.minimum(early, late), np.maximum(early, late)
    if clock[0] > clock[-1]:
        early, late = late, early  # newest first
    # When clocks go back, a reading that occurs exactly twice is settled by the order of rows.
    rows = np.flatnonzero(early != late)
    repeats = pd.Series(clock[rows]).groupby(clock[rows])
    second = rows[repeats.cumcount().to_numpy() == 1]
    unsettled = rows[repeats.transform("size").to_numpy() != 2]
    early[second] = late[second]
    early[unsettled] = np.datetime64("NaT", "s")
    if len(unsettled):
        sentence = "Dropped {n} row(s) that could lie before or after clocks went back"
        notes.add(sentence, len(unsettled), table.where(unsettled[0]), code="repeated_hour")
    return early


def _refuse_daylight_saving(clock: np.ndarray, levels: np.ndarray | None, table: Table) -> None:
    """Clocks that only ever step back early on autumn Sundays are not on UTC."""
    steps = np.diff(clock).astype(np.int64)
    rows = np.flatnonzero((steps <= 0) & (steps > -3600)) + 1
    if not 0 < len(rows) < len(clock) / 20:
        return
    times = pd.DatetimeIndex(clock[rows])
    seasonal = (times.day_of_week == 6) & times.hour.isin([1, 2, 3])
    seasonal &= times.month.isin([3, 4, 9, 10, 11])
    if levels is None:
        copied = table.row_text(rows[0]) == table.row_text(rows[0] - 1)
    else:
        copied = np.array_equal(levels[rows], levels[rows - 1], equal_nan=True)
    if seasonal.all() and not copied:
        raise SurgemaxError(
            f"{table.where(rows[0])}: the hour repeats as it does when daylight saving ends, so "
            f"the times seem to be local. Set {_KEY} to a name such as America/Halifax, or to UTC.",
            code="repeated_hour",
        )
