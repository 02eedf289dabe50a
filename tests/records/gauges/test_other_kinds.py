"""Files that hold no gauge's hourly water level: maxima, surges and a flow model's output."""

import numpy as np
import pytest
import xarray as xr
from support.notes import counted

from surgemax.records.gauges.memory import read_series
from surgemax.records.gauges.options import ReadOptions, holding
from surgemax.records.gauges.read import read_gauge

SURGE = holding(ReadOptions(), "surge")


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("year,maximum", "{y},1.{y}"),
        ("", "{y} 1.{y}"),
        ("level,Water year,time", "1.{y},{y},{y}-01-05 03:00"),
    ],
)
def test_a_table_of_maxima_is_sent_to_fit(refusal, head, row):
    content = "\n".join([head, *(row.format(y=year) for year in range(1960, 2020))])
    assert refusal(content).code == "table_of_maxima" and "`surgemax fit`" in refusal(content)


def test_three_hourly_residuals_are_read_as_surge(tide, text, refusal, same, tmp_path):
    series = tide(freq="3h")
    (path := tmp_path / "model.csv").write_text(text(series, "time,residual_m"))
    assert "`holds`" in refusal(path.read_text())
    same(record := read_gauge([path], SURGE), series)
    assert counted(record.notes, "coarse_step") == [399]
    both = series.assign(surge=series["level"], level=9.0).set_index("time")
    both.to_xarray().to_netcdf(path := tmp_path / "model.nc")
    same(read_gauge([path], SURGE), series)
    same(read_series(both, SURGE), series)


def test_the_hindcast(reference):
    series = read_gauge([reference / "hindcast/hebrides_3h.csv.gz"], SURGE).series
    assert series["level"][:2].tolist() == [0.1764, 0.1521]
    assert series["time"].diff().mode()[0] == np.timedelta64(3, "h")


def test_a_flow_models_other_objects_are_not_its_station(tide, read, same, tmp_path):
    series, east = tide(), {"standard_name": "longitude"}
    model = {
        "waterlevel": (("time", "stations"), np.outer(series["level"], [0, 1])),
        "station_name": ("stations", ["Inlet", "Quay"]),
        "station_x": ("stations", [4.0, 5.0], east),
        "lat": ("stations", [52.0, 53.0]),
        "weir_name": ("weirs", ["W1", "W2"], {"cf_role": "timeseries_id"}),
        "weir_x": ("weirs", [7.0, 8.0], east),
        "pump_x": ("pumps", [9.0], east),
    }
    xr.Dataset(model, {"time": series["time"].to_numpy()}).to_netcdf(path := tmp_path / "his.nc")
    same(record := read(path.read_bytes(), rows="station_name=Quay"), series)
    assert (record.name, record.longitude) == ("Quay", 5.0)
