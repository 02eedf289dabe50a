"""Series and arrays in memory get the treatment of files."""

import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from support.notes import codes, counted, refused

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.memory import as_series, read_series
from surgemax.records.gauges.options import ReadOptions


def indexed(frame):
    return frame.set_index("time")["level"]


def treatment(record):
    """The notes, without those about the source's layout and without places in it."""
    notes = [note for note in record.notes if note.code not in ("format", "columns")]
    return [re.sub(r" \(.*\)\.$", ".", note) for note in notes]


MESSES = {
    "gaps": lambda f: f.assign(level=f["level"].mask(f.index % 7 == 0)),
    "unsorted": lambda f: f.sample(frac=1, random_state=1),
    "repeated": lambda f: pd.concat([f, f[:30], f[40:42].assign(level=0.123)]),
    "sentinels": lambda f: f.assign(level=f["level"].mask(f.index % 9 == 0, -9999)),
}


@pytest.mark.parametrize("freq", ["h", "6min"])
@pytest.mark.parametrize("options", [{}, {"timezone": "AST", "units": "ft"}])
@pytest.mark.parametrize("mess", MESSES)
def test_a_series_is_treated_like_a_file(read, tide, text, same, mess, options, freq):
    frame = MESSES[mess](tide(freq=freq))
    series = indexed(frame)
    from_file, from_memory = (
        read(text(frame), **options),
        read_series(series, ReadOptions(**options)),
    )
    same(from_memory, from_file.series)
    assert treatment(from_memory) == treatment(from_file)
    assert series.equals(indexed(frame))


def test_the_index_and_name_give_zone_and_unit(tide, same):
    series = indexed(tide("2003-10-20")).tz_localize("UTC").tz_convert("America/Halifax")
    same(read_series((100 * series).astype("float32").rename("level_cm")), tide("2003-10-20"))


def test_a_record_passes_through_unchanged(read, tide, text, same):
    head = "Station name,Cove\nLatitude,44.5\nLongitude,-63.5\nDatum,CD\ntime,level (cm)"
    record = read(text(tide(), head, "{t},{cm}"))
    series = as_series(record)
    assert (series.name, str(series.index.tz), series.attrs["units"]) == ("level", "UTC", "m")
    rebuilt = series.copy()
    del rebuilt.attrs["checksum"]
    for again in map(read_series, (series, rebuilt)):
        same(again, tide())
        assert (again.name, again.latitude, again.longitude) == ("Cove", 44.5, -63.5)
        assert (again.datum, again.notes) == ("CD", record.notes)


def test_a_changed_record_is_checked_again(read, tide, text, same):
    series = as_series(read(text(tide())))
    series.iloc[5] = -9999
    again = read_series(series)
    same(again, tide().drop(5))
    assert "assumed_utc" in codes(again.notes)
    assert counted(again.notes, "summary") == [399]


def test_a_data_array_gives_unit_name_and_position(tide, same):
    def array(values, dims=(), **attrs):
        return SimpleNamespace(values=np.array(values), dims=dims, attrs=attrs)

    jittered = tide()["time"].to_numpy("datetime64[ns]") - np.timedelta64(28, "ms")
    data = array([1000 * tide()["level"]], ("record", "time"), units="millimeters")
    data.name = "sea_level"
    data.coords = {
        "time": array(jittered, ("time",)),
        "lat": array(np.float32(21.3)),
        "lon": array([202.0], ("record",)),
        "station_name": array("Cove"),
    }
    record = read_series(data)
    same(record, tide())
    assert (record.name, record.latitude, record.longitude) == ("Cove", 21.3, -158)


def test_a_frame_is_read_if_its_columns_are_obvious(tide, same):
    same(read_series(tide().assign(predicted=1.0)), tide())
    same(read_series(tide().assign(level_LAT=1.0)), tide())
    same(read_series(tide().rename(columns={"level": "level_LAT"}).assign(value=1.0)), tide())
    two = tide().rename(columns={"level": "a"}).assign(b=0.0)
    same(read_series(two, ReadOptions(level_column="a")), tide())
    with pytest.raises(SurgemaxError, match="level_column"):
        read_series(two)


@pytest.mark.parametrize(
    ("data", "code", "naming"),
    [
        ([1.0, 2.0], "no_data", "list"),
        (pd.Series([1.0, 2.0]), "no_times", None),
        (
            pd.Series(["1.0", "high"], pd.date_range("2003", periods=2, freq="h")),
            "bad_number",
            "entry 2",
        ),
        (pd.Series(np.nan, pd.date_range("2003", periods=9, freq="h")), "no_data", None),
        (pd.Series([], pd.DatetimeIndex([]), float), "no_data", None),
        (pd.Series(1.0, pd.date_range("2003", periods=30)), "too_coarse", None),
    ],
)
def test_anything_else_gets_a_plain_error(data, code, naming):
    with refused(code, naming):
        read_series(data)
