import gzip
import re
import runpy

import numpy as np
import pandas as pd
import pytest
from support.project import ROOT

from surgemax.common.errors import SurgemaxError
from surgemax.common.places import distance_km
from surgemax.hazard.cyclones.coverage import covered_years, lacking
from surgemax.hazard.cyclones.passages import last_year_tracked, passages, tracks_near
from surgemax.hazard.cyclones.tracks import SHIPPED, read_tracks, shipped_tracks
from surgemax.records.gauges.notes import Notes

# Synthetic, in the official layouts.
IBTRACS = """SID,BASIN,NAME,ISO_TIME,LAT,LON,TRACK_TYPE,USA_WIND,BOM_WIND
 , , , ,degrees_north,degrees_east, ,kts,kts
2001A,NA,ALPHA,2001-09-01 00:00:00,-20.0,179.0,main,100,70
2001A,NA,ALPHA,2001-09-01 03:00:00,-20.0,180.0,main, ,
2001A,NA,ALPHA,2001-09-01 06:00:00,-20.0,181.0,main, ,88
2001B,NA,ALPHA,2001-09-01 00:00:00,-21.0,179.0,spur-other,100,
2001C,NA,NOT_NAMED,2001-10-01 00:00:00,-21.0,179.0,main,30,
"""
HURDAT2 = """AL012001,            UNNAMED,      2,
20010901, 0000,  , HU, 30.0N,  70.0W, 100, -999,
20010901, 0600, L, HU, 32.0N,  70.0W, 100, -999,
"""
TIMES = pd.date_range("2001-09-10", periods=40, freq="6h")
LONG = "SID,NAME,ISO_TIME,LAT,LON,USA_WIND\n" + "".join(
    f"A,ALPHA,{time},{20 + step / 2},-70,90\n" for step, time in enumerate(TIMES)
)


def tracks_of(tmp_path, text, name="tracks"):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_tracks(tmp_path / name)


def felt(tracks, *place):
    return passages(tracks_near(tracks, *place), *place)


def test_ibtracs_gives_main_tracks_in_one_minute_winds_and_builds_the_table(tmp_path):
    tracks = tracks_of(tmp_path, gzip.compress(IBTRACS.encode()), "a.csv.gz")
    assert tracks["name"].tolist() == ["Alpha"] * 3
    np.testing.assert_array_equal(tracks["wind"], [100, np.nan, 100])
    (storm,) = felt(tracks, -20, -179.9).itertuples()  # across the date line and a missing wind
    assert (storm.title, storm.wind_kt, storm.time.hour) == ("Cyclone Alpha, 2001", 100, 3)
    runpy.run_path(ROOT / "tools/build_tracks.py")["main"](tmp_path / "a.csv.gz", tmp_path / "out")
    assert pd.read_parquet(tmp_path / "out")["longitude"].tolist() == [1790, 1810]


@pytest.mark.parametrize("hemisphere", ["N", "S"])
def test_the_wind_is_the_formulas_and_stronger_on_the_side_that_moves_with_it(tmp_path, hemisphere):
    tracks, sign = (
        tracks_of(tmp_path, HURDAT2.replace("0N", f"0{hemisphere}")),
        (-1) ** (hemisphere == "S"),
    )
    weak, strong = (felt(tracks, sign * 31, -70 + east).iloc[0] for east in (-1, 1))
    radius, distance = 46.4 * np.exp(-0.0155 * 51.44 + 0.0169 * 31), 95.3
    assert weak["distance_km"] == strong["distance_km"] == round(distance)
    expected = 100 * np.sqrt(radius / distance) * np.exp(-((distance / 500) ** 2))
    assert weak["wind_kt"] == pytest.approx(expected, abs=1)
    assert strong["wind_kt"] == pytest.approx(expected + 0.75 * 20 * 0.96, abs=1)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time,level\n2001-01-01,1\n", "line 1: these are not cyclone tracks"),
        ("", "line 1"),
        (b"\x00\xff\xfe\x01\x00", "Cannot read `cyclones.tracks`"),
        (re.sub(r" \d\d:00:00", "", LONG), "no hours"),
        (re.sub(r" \d\d:00:00", " 00:00:00", LONG), "no hours"),
        (LONG[:-9], "line 41: the file breaks off"),
        (LONG.replace(",-70,", ",west,"), "line 2: 'west' is no longitude. With 40 faulty"),
        (LONG.replace("USA_WIND", "USA_WIND (m/s)"), "not in knots"),
        (IBTRACS.replace("-20.0,181", "south,181"), "line 5: 'south' is no latitude"),
        (IBTRACS.replace("09-01 06", "13-01 06"), "line 5: .* is no time"),
        (IBTRACS.replace("main,100", "main,fast"), "line 3: 'fast' is no USA_WIND"),
        (IBTRACS[: IBTRACS.index("2001A")], "holds no storm"),
        (HURDAT2.replace("      2,", "3,"), "breaks off within the storm AL012001"),
        (HURDAT2 + "the end\n", "line 4"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, text, expected):
    with pytest.raises(SurgemaxError, match=expected):
        tracks_of(tmp_path, text)


def test_the_shipped_table_is_small_and_whole():
    assert SHIPPED.stat().st_size < 2e6 and shipped_tracks()["storm"].nunique() == 6688
    assert distance_km(0, 179.5, 0, -179.5) == pytest.approx(111.19, abs=0.01)


def test_the_official_samples_agree_with_the_shipped_table(reference):
    ours = felt(shipped_tracks(), 41.807, -71.401).query("1938 <= time.dt.year <= 1954")
    theirs = felt(read_tracks(reference / "cyclones/hurdat2_1938_1954.txt"), 41.807, -71.401)
    strong = [set(table.query("wind_kt >= 60")["time"].dt.date) for table in (ours, theirs)]
    assert strong[1] and strong[1] <= strong[0]


@pytest.mark.parametrize(
    ("place", "year"), [((41.8, -71.4), 2025), ((22.3, 114.2), 2024), ((13.1, 80.3), 2024)]
)
def test_each_basin_has_its_own_last_year(place, year):
    assert last_year_tracked(shipped_tracks(), *place) == year


@pytest.mark.parametrize(
    "text",
    [
        re.sub(r" (\d\d:00:00)", r"T\1Z", LONG),
        re.sub(r" (\d\d:00:00)", r" \1+00:00", LONG),
        re.sub(r"2001-09-(\d\d)", r"\1/09/2001", LONG),
        LONG.replace(",", " , "),
        "Tracks\n\n" + LONG.lower().replace(",", ";").replace(".", ","),
        LONG.replace("USA_WIND", "NEUMANN_WIND"),
        LONG.replace("USA_WIND", "HKO_WIND").replace(",90", ",79.2"),
    ],
    ids=range(7),
)
def test_tracks_as_people_save_them_and_from_other_agencies(tmp_path, text):
    tracks = tracks_of(tmp_path, text)
    assert tracks["time"].tolist() == TIMES.tolist() and set(tracks["wind"]) == {90}
    assert tracks["latitude"].tolist() == [20 + step / 2 for step in range(40)]


def test_a_few_faulty_rows_are_skipped_and_counted(tmp_path):
    rows = [f"{time:%Y%m%d, %H%M},  , HU, 30.0N,  70.0W, 100, -999\n" for time in TIMES]
    rows[3], rows[7] = rows[3].replace("N,", "N  "), rows[7].replace("30.0N", "38.83")
    faulty = LONG.replace("21.5,", "").replace("24.0", "north")
    for text in ("AL012001, ALPHA, 40,\n" + "".join(rows), faulty):
        (tmp_path / "t").write_text(text)
        notes = Notes()
        assert len(read_tracks(tmp_path / "t", notes)) == 38
        (note,) = notes.sentences()
        assert note.code == "tracks_rows_skipped" and " 2 " in note and "line 5" in note


@pytest.mark.parametrize(
    ("plain", "other", "code"),
    [
        ("USA_WIND", "USA_WIND [mph]", "tracks_faulty"),
        ("LON", "Longitude (degrees west)", "tracks_faulty"),
        ("ISO_TIME", "Time (EST)", "time_unclear"),
        ("SID", "# Times are local\nSID", "time_unclear"),
    ],
)
def test_a_stated_unit_or_zone_is_never_passed_over(tmp_path, plain, other, code):
    with pytest.raises(SurgemaxError) as caught:
        tracks_of(tmp_path, LONG.replace(plain, other))
    assert caught.value.code == code


def test_real_tracks_with_z_and_with_no_hours(reference):
    assert len(read_tracks(reference / "side_files/tracks_z.csv")) == 563
    with pytest.raises(SurgemaxError) as caught:
        read_tracks(reference / "side_files/tracks_dates_only.csv")
    assert caught.value.code == "tracks_no_hours"


@pytest.mark.parametrize(
    ("place", "unchecked"),
    [
        ((22.25, 91.83), range(1950, 1972)),
        ((-18.13, 178.43), range(1950, 1970)),
        ((41.8, -71.4), []),
    ],
    ids=["Chittagong", "Suva", "Providence"],
)
def test_years_with_too_few_winds_clear_no_coast(place, unchecked):
    covered = covered_years(tracks_near(shipped_tracks(), *place), 2024)
    assert sorted(set(range(1950, 2025)) - set(covered)) == list(unchecked)


def test_our_storms_are_known_in_an_official_file_under_other_ids(reference):
    place = 41.807, -71.401
    own = tracks_near(read_tracks(reference / "cyclones/hurdat2_1938_1954.txt"), *place)
    ours = tracks_near(shipped_tracks(), *place)
    before, after = (passages(points, *place) for points in (ours, lacking(own, ours, place)))
    inside = before["time"].dt.year.isin(own["time"].dt.year)
    assert inside.any() and after["storm"].tolist() == before["storm"][~inside].tolist()
