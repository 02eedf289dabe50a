"""Real files, against plain pandas told exactly how each is laid out."""

import pandas as pd
import pytest
from support.notes import counted as noted

import surgemax
from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.paths import expand_paths
from surgemax.records.gauges.read import read_gauge


def series(time, level):
    time = pd.to_datetime(time, utc=True).dt.tz_localize(None).dt.round("min").dt.as_unit("s")
    return pd.DataFrame({"time": time, "level": level}).dropna()


def meds(path):
    table = pd.read_csv(path, skiprows=8, header=None)
    return series(table[0], table[1])


def noaa_web(path):
    table = pd.read_csv(path)[::10]
    return series(table["Date"] + " " + table["Time (GMT)"], table["Verified (m)"])


def gesla(path):
    table = pd.read_csv(path, comment="#", sep=r"\s+", header=None)
    return series(table[0] + " " + table[1], table[2].where(table[4] == 1))


def uhslc(path):
    table = pd.read_csv(path, names=["year", "month", "day", "hour", "mm"], na_values=[-32767])
    return series(table.drop(columns="mm"), table["mm"] / 1000)


def erddap(path):
    table = pd.read_csv(path)
    return series(table["time (UTC)"], table["sea_level (millimeters)"] / 1000)


def iwls(path):
    table = pd.read_json(path)
    return series(table["eventDate"], table["value"])


def noaa_json(path):
    table = pd.DataFrame(pd.read_json(path, typ="series")["data"])
    return series(table["t"], table["v"].astype(float))


@pytest.mark.parametrize(
    ("name", "expected", "longitude"),
    [
        ("490-01-JAN-2003_slev.csv", meds, -63.58),
        ("CO-OPS_8720218_wl.csv", noaa_web, None),
        ("castletownsend-835a-ireland-uhslc", gesla, -9.18),
        ("h241a_MiamiFL.csv", uhslc, None),
        ("uhslc_erddap_global_hourly_fast.csvp", erddap, -17.42),
        ("iwls_wlo_hourly_2rows.json", iwls, None),
        ("noaa_hourly_height.json", noaa_json, -122.47),
    ],
)
def test_data_files(name, expected, longitude, reference, same):
    path = reference / "formats" / name
    record = read_gauge([path])
    same(record, expected(path))
    assert record.longitude == pytest.approx(longitude, abs=0.01)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("10750-01-JAN-2013_slev.csv", "daily values"),
        ("noaa_datum_error_http200.json", "Datum input"),
        ("noaa_no_data_http200.json", "no data"),
    ],
)
def test_other_files(name, message, reference):
    with pytest.raises(SurgemaxError, match=message):
        read_gauge([reference / "formats" / name])


def test_grand_isle_has_the_hours_that_r_counted(reference):
    record = read_gauge(expand_paths([f"{reference}/gauges/grand_isle/*.csv"]))
    counted = pd.read_csv(reference / "reference/grand_isle_maxima.csv", index_col="year")
    assert record.series["time"].dt.year.value_counts().to_dict() == counted["observed"].to_dict()
    assert noted(record.notes, "merged_repeats") == [849]


def test_venice_needs_only_its_zone(reference):
    files = f"{reference}/gauges/venice/*.csv"
    with pytest.raises(SurgemaxError, match="local standard time"):
        surgemax.read(files)
    series = surgemax.read(files, timezone="+01:00")
    assert (len(series), series.max()) == (289_262, 1.59)
    assert list(series.index[[0, -1]].strftime("%F %R")) == ["1983-01-01 00:00", "2015-12-31 23:00"]
    assert noted(series.attrs["notes"], "early_midnight") == [732]


def test_venices_seiches_are_not_clock_errors(reference):
    files = f"{reference}/gauges/venice/*.csv"
    analysis = surgemax.analyse(files, timezone="+01:00", latitude=45.43, longitude=12.34)
    assert "clock" not in set(analysis.flags["kind"])
    highest = analysis.screened_maxima.set_index("year").loc[2000]
    assert (f"{highest['time']:%F}", round(highest["maximum"], 2)) == ("2000-11-06", 1.08)
