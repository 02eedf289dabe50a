"""Read a series that is already in memory, and convert a record to one."""

import zlib
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.arrays.attributes import header_from
from surgemax.records.gauges.arrays.cf import cf_readings
from surgemax.records.gauges.arrays.variables import Variable
from surgemax.records.gauges.joining.piece import settle_readings
from surgemax.records.gauges.levels.choice import Candidate, best_levels, surge_among
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, setting
from surgemax.records.gauges.read import join_pieces
from surgemax.records.gauges.readings import (
    Readings,
    entries,
    note_fixed_layout,
    plain_stamps,
    to_double,
    to_seconds,
)
from surgemax.records.gauges.record import Record
from surgemax.records.gauges.tables.header import unit_in
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.validation import check_options

_FACTS = ("name", "latitude", "longitude", "datum")


def read_series(data: object, options: ReadOptions | None = None) -> Record:
    """Read a pandas Series with a time index, or an xarray DataArray, as if it were a file.

    A DataFrame or a Dataset will do if it has one time and one level, or `options` name them.
    """
    options = options or ReadOptions()
    check_options(options)
    label, notes = f"The {type(data).__name__}", Notes()
    if isinstance(data, pd.DataFrame):
        data = _column_of(data, options, label)
    if isinstance(data, pd.Series):
        if options == ReadOptions() and data.attrs.get("checksum") == _checksum(data):
            return _record_of(data)
        note_fixed_layout("a pandas Series", options, notes, ["time_column", "level_column"])
        readings = _series_readings(data, label)
    elif all(hasattr(data, part) for part in ("dims", "coords", "attrs")):
        readings = _xarray_readings(data, label, options, notes)
    else:
        raise SurgemaxError(
            f"Cannot read levels from a {type(data).__name__}. Give a pandas Series with a time "
            "index, such as pandas.Series(levels, index=times), or an xarray DataArray.",
            code="no_data",
        )
    record = join_pieces([settle_readings(readings, options, notes)], options, label, notes)
    earlier = data.attrs.get("notes") if isinstance(data, pd.Series) else None
    if not isinstance(earlier, list) or not earlier:
        return record
    # The last note summarises the series: if it is still true, so are the others.
    if earlier[-1] == record.notes[-1] and len(record.series) == len(readings.values):
        return replace(record, notes=list(earlier))
    return replace(record, notes=[*earlier[:-1], *record.notes])


def as_series(record: Record) -> pd.Series:
    """Return the levels in metres on a UTC index, with the rest of the record in `attrs`."""
    index = pd.DatetimeIndex(record.series["time"], name="time").tz_localize("UTC")
    series = pd.Series(record.series["level"].to_numpy(), index, name="level", copy=True)
    facts = {fact: getattr(record, fact) for fact in _FACTS}
    series.attrs = {"units": "m", **facts, "notes": list(record.notes)}
    series.attrs["checksum"] = _checksum(series)
    return series


def _checksum(series: pd.Series) -> int:
    """`attrs` are kept by slicing and arithmetic, so they do not show that nothing changed."""
    if not isinstance(series.index, pd.DatetimeIndex) or series.dtype != np.float64:
        return -1
    said = f"{series.index.dtype} {series.attrs.get('units')}".encode()
    return zlib.crc32(said + series.index.to_numpy("int64").tobytes() + series.to_numpy().tobytes())


def _record_of(series: pd.Series) -> Record:
    time = pd.DatetimeIndex(series.index).tz_localize(None).to_numpy()
    frame = pd.DataFrame({"time": time, "level": series.to_numpy()})
    facts: dict[str, Any] = {fact: series.attrs.get(fact) for fact in _FACTS}
    return Record(frame, notes=list(series.attrs.get("notes", [])), **facts)


def _series_readings(series: pd.Series, label: str) -> Readings:
    index = _time_index(series.index, label)
    clock, offset = to_seconds(index.tz_localize(None).to_numpy()), None
    if index.tz is not None:
        offset = (clock - to_seconds(index.tz_convert(None).to_numpy())) / np.timedelta64(1, "s")
    header = header_from(series.attrs, {}, [], {}, label)
    header = replace(header, unit=header.unit or unit_in(str(series.name)))
    table = entries(label, "a pandas Series", len(series))
    return Readings(table, header, plain_stamps(clock, offset), _numbers(series, label))


def _time_index(index: pd.Index, label: str) -> pd.DatetimeIndex:
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if index.inferred_type in ("datetime64", "datetime"):
        zones = set() if isinstance(index, pd.DatetimeIndex) else {t.tzinfo for t in index.dropna()}
        if None not in zones or len(zones) == 1:
            return pd.DatetimeIndex(pd.to_datetime(index, utc=True) if len(zones) > 1 else index)
    raise SurgemaxError(
        f"{label} needs an index of times, all with a zone or all without, but has "
        f"{index.inferred_type} values there. Set one: data.index = pandas.to_datetime(times).",
        code="no_times",
    )


def _numbers(series: pd.Series, label: str) -> np.ndarray:
    numbers = pd.to_numeric(series, errors="coerce")
    unread = np.flatnonzero(numbers.isna().to_numpy() & series.notna().to_numpy())
    if len(unread) or series.dtype.kind in "bcmM":
        row = unread[0] if len(unread) else 0
        raise SurgemaxError(
            f"{label}, entry {row + 1}: {series.iloc[row]!r} is not a level. Give numbers, with "
            "NaN for gaps: pandas.to_numeric(data, errors='coerce').",
            code="bad_number",
        )
    single = numbers.dtype.kind == "f" and numbers.dtype.itemsize == 4
    return to_double(numbers.to_numpy(np.float32 if single else float, na_value=np.nan))


def _column_of(frame: pd.DataFrame, options: ReadOptions, label: str) -> pd.Series:
    names = list(map(str, frame.columns))
    if options.time_column or not isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex):
        dated = [n for n, dtype in zip(names, frame.dtypes, strict=True) if dtype.kind == "M"]
        time = _position(options.time_column, dated, names, "time", label)
        frame = frame.set_axis(pd.Index(frame.iloc[:, time]))
    numeric = [c for c, dtype in enumerate(frame.dtypes) if dtype.kind in "iuf"]
    levels = [names[c] for c in best_levels({c: Candidate(fold(names[c])) for c in numeric})]
    choice = options.level_column or surge_among(
        {names[c]: fold(names[c]) for c in numeric}, options
    )
    return frame.iloc[:, _position(choice, levels, names, "level", label)]


def _position(choice: str | None, found: list[str], names: list[str], what: str, label: str) -> int:
    found = found if choice is None else [name for name in names if name == str(choice)]
    if len(found) != 1:
        raise SurgemaxError(
            f"{label} has no single column of {what}s among {names}. Set "
            f"{setting(f'{what}_column')} to its name, or give a Series with a time index.",
            code="ambiguous_column",
        )
    return names.index(found[0])


def _xarray_readings(data: Any, label: str, options: ReadOptions, notes: Notes) -> Readings:
    arrays = dict(data.coords)
    if hasattr(data, "data_vars"):
        arrays |= dict(data.data_vars)
    else:
        name = str(data.name or "level")
        arrays[name], options = data, replace(options, level_column=name)
    variables = [
        Variable(str(name), tuple(each.dims), _unpacked_attrs(each), partial(_values, each))
        for name, each in arrays.items()
    ]
    return cf_readings(variables, data.attrs, label, "an xarray object", options, notes)


def _unpacked_attrs(array: Any) -> dict[str, Any]:
    """xarray unpacks the values but leaves their valid range packed."""
    unpacked = {"scale_factor", "add_offset"} & set(getattr(array, "encoding", {}))
    return {k: v for k, v in array.attrs.items() if not (unpacked and k.startswith("valid_"))}


def _values(array: Any) -> np.ndarray:
    return np.asarray(array.values)
