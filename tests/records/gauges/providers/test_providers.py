"""The providers' formats, imitated with synthetic values."""

import json

import pandas as pd
import pytest

MEDS_ROW = "{t:%Y/%m/%d %H:%M},{v},"
NO_DATA = '{"error": {"message": "No data was found."}}'


def meds_head(number=7, zone="UTC"):
    return (
        f"Station_Name,Nowhere, NS\nStation_Number,{number}\nLatitude_Decimal_Degrees,44.5\n"
        f"Longitude_Decimal_Degrees,65.25\nDatum,CD\nTime_Zone,{zone}\n"
        "SLEV=Observed Water Level\nObs_date,SLEV(metres)"
    )


def gesla_head(latitude=44.5, hours=0):
    return (
        f"# FORMAT VERSION 5.0 GESLA\n# SITE NAME Nowhere\n# SITE CODE x1\n# LATITUDE {latitude}\n"
        f"# LONGITUDE   -65.25\n# TIME ZONE HOURS {hours}\n# NULL VALUE -33.9999\n#"
    )


def test_meds_standard_time_and_west_longitude(tide, text, read, same):
    series = tide("2003-07-01")
    local = series.assign(time=series["time"] - pd.Timedelta("3h30min"))
    record = read(text(local, meds_head(zone="NST"), MEDS_ROW))
    same(record, series)
    assert (record.name, record.latitude, record.longitude) == ("Nowhere, NS", 44.5, -65.25)


def test_other_files_keep_an_east_longitude(tide, text, read):
    assert read(text(tide(), "Latitude: 1.3\nLongitude: 103.8\ntime,SLEV")).longitude == 103.8


def test_meds_older_spelling_is_day_first(tide, text, read, same):
    series = tide("2001-02-01", 60)
    head = meds_head().replace("SLEV(metres)", "SLEV")
    same(read(text(series, head, "{t:%d/%m/%Y %I:%M %p},{v},")), series)


def test_meds_commented_header(tide, text, read, same):
    record = read(text(tide(), "#" + meds_head().replace("\n", "\n#"), MEDS_ROW))
    same(record, tide())
    assert record.longitude == -65.25


def test_meds_in_french(tide, text, read, same):
    head = (
        "Nom_de_la_station,Île-Fictive\nNuméro_de_la_station,7\nLatitude_degrés_décimaux,48.5\n"
        "Longitude_degrés_décimaux,68.5\nFuseau_horaire,HNE\nDate_obs,SLEV(mètres)"
    )
    record = read(text(tide(), head, MEDS_ROW).encode("latin-1"))
    same(record, tide().assign(time=tide("2003-01-01 05:00")["time"]))
    assert (record.name, record.longitude) == ("Île-Fictive", -68.5)


@pytest.mark.parametrize(
    "last_line",
    [
        "Date and Time - Date et heure,Water Level - Niveau d'eau (m)",
        "Time Zone - Fuseau horaire,UTC",
        "Parameter - Paramètre,Water level",
        "Units - Unités,m",
    ],
)
@pytest.mark.parametrize("longitude", ["65.25", "-65.25"])
def test_meds_2026_pair(last_line, longitude, tide, text, read, same):
    position = f"Latitude - Latitude,44.5\nLongitude - Longitude,{longitude}\n"
    metadata = "Station Code - Code de la station,00007\nStation Name - Nom de la station,Nowhere\n"
    record = read(text(tide(), position + last_line, MEDS_ROW[:-1]), metadata + position)
    same(record, tide())
    assert (record.name, record.latitude, record.longitude) == ("Nowhere", 44.5, -65.25)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        (gesla_head(), "{t:%Y/%m/%d %H:%M:%S}   {v:.4f} {flags[0]} {flags[1]}"),
        (
            "time,sea_level,flag1,flag2\nUTC,m,,",
            "{t:%Y-%m-%dT%H:%M:%SZ},{v},{flags[0]},{flags[1]}",
        ),
    ],
)
def test_gesla_flags(head, row, tide, read, same):
    series = tide(periods=8)
    flags = ["01", "11", "21", "30", "40", "50", "10", "31"]
    rows = [row.format(t=t, v=v, flags=f) for (t, v), f in zip(series.values, flags, strict=True)]
    same(read("\n".join([head, *rows])), series[:3])


def test_gesla_header(tide, text, read, refusal, same):
    row = "{t:%Y/%m/%d %H:%M:%S} {v} 1 1"
    series = tide()
    series.loc[3, "level"] = -33.9999
    same(read(text(series, gesla_head(), row)), series.drop(3))
    assert "--timezone" in refusal(text(series, gesla_head(hours=10), row))
    assert read(text(series, gesla_head().replace("Nowhere", "No_where"), row)).name == "No where"


def test_uhslc_is_in_millimetres(tide, text, read, same):
    row = "{t.year},{t.month},{t.day},{t.hour},"
    same(read(text(tide(), "", row + "{mm}")), tide())
    same(read(text(tide(), "Hourly sea level,,,,", row + "{mm}")), tide())


def test_noaa_web_export_prefers_verified_levels(read):
    record = read(
        '"Date","Time (GMT)","Predicted (ft)","Preliminary (ft)","Verified (ft)"\n'
        '"2020/01/01","00:00","5","1","2"\n"2020/01/01","01:00","5","1","-"\n'
        '"2020/01/01","02:00","5","-","-"\n'
    )
    assert record.series["level"].tolist() == [0.6096, 0.3048]


def test_noaa_keeps_levels_beyond_its_limits(tide, text, read, same):
    content = text(tide(), "Date Time, Water Level, Sigma, I, L ", "{t:%Y-%m-%d %H:%M},{v},0.0,0,1")
    same(read(content), tide())


def test_noaa_errors(tide, text, read, refusal, same):
    head = "Date Time, Water Level, Sigma, I, L\n"
    same(read(text(tide()), NO_DATA, head + "Error: No data was found.", "[]", head), tide())
    assert "Wrong datum" in refusal(text(tide()), head + "Error: Wrong datum")
    assert "Wrong datum" in refusal(text(tide()), '{"error": {"message": "Wrong datum"}}')
    assert refusal('{"predictions": []}').code == "predicted_tide"


def test_noaa_json(read):
    rows = [{"t": f"2020-01-01 0{h}:00", "v": v, "s": "0", "f": "0,0"} for h, v in enumerate("1 2")]
    metadata = {"id": "1", "name": "Nowhere", "lat": "40.5", "lon": "-70.5"}
    record = read(json.dumps({"metadata": metadata, "data": rows}))
    assert record.series["level"].tolist() == [1, 2]
    assert (record.name, record.latitude, record.longitude) == ("Nowhere", 40.5, -70.5)


def test_iwls_json(read):
    rows = [
        {"eventDate": f"2022-01-01T0{hour}:00:00Z", "qcFlagCode": flag, "value": value}
        for hour, (flag, value) in enumerate([("1", 1.5), ("2", 2), ("3", 2.5), ("1", None)])
    ]
    assert read(json.dumps(rows)).series["level"].tolist() == [1.5, 2]
    assert len(read(f"```json\n{json.dumps(rows)}\n```\n").series) == 2


def test_many_pieces_give_few_notes(tide, text, read):
    series = tide()
    pieces = [text(series[start : start + 11]) for start in range(0, 400, 10)]
    assert len(read(*pieces, *["[]"] * 20).notes) < 10


def test_different_stations_are_refused(tide, text, read, refusal):
    meds, row = text(tide(), meds_head(), MEDS_ROW), "{t:%Y/%m/%d %H:%M:%S} {v} 1 1"
    other = text(tide("2004"), meds_head(number=8), MEDS_ROW)
    assert refusal(meds, other).code == "different_stations"
    assert "line 410" in refusal(meds + other)
    assert (
        refusal(meds, text(tide("2004"), gesla_head(latitude=46), row)).code == "different_stations"
    )
    assert len(read(meds, text(tide("2004"), gesla_head(), row)).series) == 800
    assert len(read(meds + text(tide("2004"), meds_head(), MEDS_ROW)).series) == 800
    assert refusal(text(tide(), "station,time,level", "p{t.day},{t},{v}")).code == "several_series"
