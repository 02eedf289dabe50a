"""NetCDF files, written here with synthetic values."""

import gzip

import netCDF4
import numpy as np
import pandas as pd
import pytest
from support.notes import counted

from surgemax.common.messages import Weight
from surgemax.records.gauges.read import read_gauge

DAYS = "days since 1950-01-01T00:00:00Z"


@pytest.fixture
def netcdf(tmp_path):
    """Return a file's bytes. Each variable is (dimensions, stored values, attributes)."""

    def write(variables, version="NETCDF4", **attributes):
        with netCDF4.Dataset(tmp_path / "made.nc", "w", format=version) as dataset:
            dataset.setncatts(attributes)
            for name, (dims, values, attrs) in variables.items():
                values, attrs = np.asarray(values), dict(attrs)
                for dim, size in zip(dims, values.shape, strict=True):
                    if dim not in dataset.dimensions:
                        dataset.createDimension(dim, size)
                kind = str if values.dtype.kind == "U" else values.dtype
                made = dataset.createVariable(name, kind, dims, fill_value=attrs.pop("fill", None))
                made.set_auto_maskandscale(False)
                made.setncatts(attrs)
                made[...] = values.astype(object) if kind is str else values
        return (tmp_path / "made.nc").read_bytes()

    return write


def days(series, units=DAYS):
    counts = (series["time"] - pd.Timestamp("1950")) / pd.Timedelta("1D")
    return ["time"], counts.round(6), {"units": units}


def plain(series):
    return {"time": days(series), "zeta": (["time"], series["level"], {"units": "m"})}


@pytest.mark.parametrize("version", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA", "NETCDF4"])
def test_packed_levels_with_depths_and_flags(version, netcdf, tide, read, same):
    stored = np.full((400, 2), -32000, np.int16)
    stored[:, 1] = np.round(1000 * (tide()["level"] - 1))
    stored[7, 1] = -32000
    quality = np.ones((400, 2), np.int8)
    quality[:5, 1] = [3, 4, 9, 8, 0]
    packing = {"scale_factor": np.float32(0.001), "add_offset": np.float32(1), "fill": -32000}
    variables = {
        "time": days(tide()),
        "SLEV": (["time", "depth"], stored, {"units": "m", "sea_level_datum": "CD", **packing}),
        "SLEV_QC": (["time", "depth"], quality, {}),
        "TEMP": (["time"], np.zeros(400), {"units": "degrees_C"}),
        "TEMP_QC": (["time"], np.full(400, 4, np.int8), {}),
        "LATITUDE": (["time"], np.full(400, 51.98, np.float32), {}),
        "LONGITUDE": ([], np.float32(355.5), {}),
    }
    record = read(gzip.compress(netcdf(variables, version, platform_name="Cove")))
    same(record, tide().drop([0, 1, 2, 7]))
    assert (record.name, record.latitude, record.longitude) == ("Cove", 51.98, -4.5)
    assert record.datum == "CD"


@pytest.mark.parametrize(
    ("units", "start", "step"),
    [
        ("seconds since 1970-01-01", "1970-01-01", "1s"),
        ("hours since 1900-1-1 0:0:0", "1900-01-01", "1h"),
        ("minutes since 2003-01-01 00:00:00 -04:00", "2003-01-01 04:00", "1min"),
        ("hours since 0001-01-01 00:00:0.0", np.datetime64("0000-12-30", "s"), "1h"),
    ],
)
def test_epochs(units, start, step, netcdf, tide, read, same):
    elapsed = tide()["time"].to_numpy() - np.datetime64(start, "s")
    counts = elapsed.astype(float) / pd.Timedelta(step).total_seconds()
    same(read(netcdf(plain(tide()) | {"time": (["time"], counts, {"units": units})})), tide())


def test_flags_by_their_meanings_or_by_choice(netcdf, tide, read, same):
    meanings = {"flag_values": np.int8([1, 2, 7]), "flag_meanings": "pass not_evaluated fail"}
    codes = np.int8([2, 7, *[1] * 398])
    content = netcdf(plain(tide()) | {"zeta_flag": (["time"], codes, meanings)})
    same(read(content), tide().drop(1))
    same(read(content, flag_column="zeta_flag", bad_flags=["2"]), tide().drop(0))


def test_meanings_that_are_not_understood_are_reported(netcdf, tide, read, same):
    def flagged(values, meanings):
        attrs = {"flag_values": np.int8(values), "flag_meanings": meanings}
        flags = {"zeta_qc": (["time"], np.int8([2, 2, 3, *[1] * 397]), attrs)}
        return read(netcdf(plain(tide()) | flags))

    record = flagged([1, 2, 3], "good_data not_good bad_data")
    same(record, tide().drop(2))
    [note] = [note for note in record.notes if "not understood" in note]
    assert note.startswith("Kept 2 values flagged 'not_good' in 'zeta_qc'")
    same(flagged([1, 2, 3], "good data, probably good data, bad data"), tide().drop(2))
    unpaired = flagged([1, 2, 3], "good bad data missing")
    same(unpaired, tide())
    assert any("meaning is unknown" in note for note in unpaired.notes)


@pytest.mark.parametrize("names", [("flag1", "flag2"), ("flag1", "use_flag")])
def test_geslas_flags_apply_whatever_their_meanings(names, netcdf, tide, read, same):
    quality = {"flag_values": np.int8([1, 3, 4]), "flag_meanings": "correct dubious isolated_spike"}
    use = {"flag_values": np.int8([0, 1]), "flag_meanings": "do_not_use use"}
    flags = {
        names[0]: (["time"], np.int8([3, 4, *[1] * 398]), quality),
        names[1]: (["time"], np.int8([1, 1, 0, *[1] * 397]), use),
    }
    same(read(netcdf(plain(tide()) | flags)), tide().drop([0, 1, 2]))


@pytest.mark.parametrize(
    "attrs",
    [
        {"standard_name": "tidal_sea_surface_height_above_mean_sea_level"},
        {"standard_name": "sea_surface_height_amplitude_due_to_geocentric_ocean_tide"},
        {"standard_name": "sea_surface_height", "long_name": "Predicted level"},
    ],
)
def test_predictions_are_not_observations(attrs, netcdf, tide, read, refusal, same):
    predicted = {"time": days(tide()), "sea_level": (["time"], -tide()["level"], attrs)}
    assert refusal(netcdf(predicted)).code == "predicted_tide"
    current = {"u": (["time"], tide()["level"], {"units": "m s-1"})}
    assert refusal(netcdf(predicted | current)).code == "predicted_tide"
    for unit in ({"units": "m"}, {}):
        same(read(netcdf(predicted | {"zeta": (["time"], tide()["level"], unit)})), tide())
    notes = read(netcdf(predicted), level_column="sea_level").notes
    assert [note.code for note in notes if note.weight == Weight.REVIEW] == ["predicted_tide"]


def test_seadatanet(netcdf, tide, read, refusal, same):
    def content(calendar, units="days since -4713-01-01T00:00:00Z"):
        dims = ["INSTANCE", "MAXT"]
        counts = 2_452_641 + np.arange(400) / 24  # a chronological Julian date starts at midnight
        meanings = {"flag_values": np.int8([49, 52]), "flag_meanings": "good_value bad_value"}
        variables = {
            "TIME": (dims, [counts], {"units": units, "calendar": calendar}),
            "DEPTH": (dims, np.zeros((1, 400)), {"units": "meters"}),
            "ASLVZZ01": (dims, [tide()["level"]], {"units": "Metres"}),
            "ASLVZZ01_SEADATANET_QC": (dims, np.int8([[52, *[49] * 399]]), meanings),
        }
        return netcdf(variables)

    same(read(content("julian")), tide().drop(0))
    assert refusal(content("proleptic_gregorian")).code == "bad_time_units"
    assert refusal(content("julian", DAYS)).code == "bad_time_units"


def test_uhslc_research_versions_and_offsets(netcdf, tide, read, refusal, same):
    def research(series, version, offset):
        stored = np.int16([np.round(1000 * series["level"] - offset)])
        variables = {
            "time": days(series),
            "sea_level": (["record_id", "time"], stored, {"units": "millimeters"}),
            "uhslc_id": (["record_id"], np.int16([900]), {}),
            "version": (["record_id"], np.array([version], "S1"), {}),
            "reference_code": (["record_id"], np.array(["R"], "S1"), {}),
            "reference_offset": (["record_id"], np.int16([offset]), {}),
        }
        return netcdf(variables, "NETCDF4_CLASSIC")

    early, late = tide()[:200], tide()[200:]
    record = read(research(early, "A", 250), research(late, "A", 0))
    same(record, tide())
    assert record.datum == "station zero"
    assert counted(record.notes, "reference_offset") == [250]
    assert "900B" in refusal(research(early, "A", 0), research(late, "B", 0))


def test_one_of_several_stations(netcdf, tide, read, refusal, same):
    variables = {
        "time": days(tide()),
        "level": (["station", "time"], [-tide()["level"], tide()["level"]], {"units": "m"}),
        "station_name": (["station"], ["Head", "Cove"], {}),
        "lat": (["station"], [10.0, 20.0], {}),
        "lon": (["station"], [30.0, 40.0], {}),
    }
    assert "--rows station_name=Head" in refusal(netcdf(variables))
    record = read(netcdf(variables), rows=["station_name=Cove"])
    same(record, tide())
    assert (record.name, record.latitude) == ("Cove", 20)


def test_what_cannot_be_settled_is_refused(netcdf, tide, read, refusal, same):
    two = netcdf(plain(tide()) | {"other": (["time"], np.zeros(400), {})})
    assert "--level-column" in refusal(two)
    same(read(two, level_column="zeta"), tide())
    dims, counts, attrs = days(tide())
    for time, expected in [
        ((dims, counts, attrs | {"calendar": "360_day"}), "standard calendar"),
        ((dims, counts.astype("float32"), attrs), "single precision"),
        ((dims, counts, {}), "--time-format"),
    ]:
        assert expected in refusal(netcdf(plain(tide()) | {"time": time}))


@pytest.mark.parametrize("version", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_a_file_cut_short_is_refused(version, netcdf, tide, refusal):
    assert refusal(netcdf(plain(tide()), version)[:-1500]).code == "damaged"


@pytest.mark.parametrize("station", ["h002", "h273"])
def test_uhslc_files_against_the_library(station, reference, same):
    path = reference / "world" / f"{station}.nc"
    with netCDF4.Dataset(path) as dataset:
        hours = np.round(24 * dataset["time"][:].data).astype("timedelta64[h]")
        level = dataset["sea_level"][0].astype(float).filled(np.nan) / 1000
    record = read_gauge([path])
    time = np.datetime64("1800-01-01", "s") + hours
    same(record, pd.DataFrame({"time": time, "level": level}).dropna())
    listed = pd.read_csv(reference / "world/stations.csv", index_col="id").loc[station]
    assert record.name == listed["name"]
    assert (record.latitude, record.longitude) == pytest.approx(
        (listed["latitude"], listed["longitude"]), abs=1e-3
    )
