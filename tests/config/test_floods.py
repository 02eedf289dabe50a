import math
import subprocess
import sys
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from surgemax.common.errors import SurgemaxError
from surgemax.config.floods import Flood, FloodsComplete, Water, read_floods
from surgemax.config.station import Station
from surgemax.hazard.floods.known import KnownFlood

EVENING, DAY = datetime(1938, 9, 21, 22), datetime(1954, 8, 31)
BOTH = [KnownFlood(EVENING, 5.337, 5.337), KnownFlood(DAY, 4.9, math.inf, hour_known=False)]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"time": "1938-09-21 22:00", "level": "5.337"}, BOTH[0]),
        ({"time": "1938-09-21T17:00-05:00", "level": ["5.337", "5.337"]}, BOTH[0]),
        ((pd.Timestamp("1938-09-21 22:00", tz="UTC"), np.float64(5.337)), BOTH[0]),
        ((np.datetime64("1938-09-21T22"), 5.337), BOTH[0]),
        ({"time": "1954-8-31", "level": ["4.9", None]}, BOTH[1]),
        ((date(1954, 8, 31), (4.9, math.inf)), BOTH[1]),
        ((pd.Timestamp("1954-08-31"), (4.9, None)), BOTH[1]),
        (
            ("1954-08-31 0:00", np.array([4.9, 5.2]), "Carol"),
            KnownFlood(DAY, 4.9, 5.2, True, "Carol"),
        ),
    ],
)
def test_each_way_of_writing_a_flood_survives_storage(given, expected):
    flood = Flood.model_validate(given)
    assert flood.known() == expected
    assert Flood.model_validate(flood.model_dump(mode="json")) == flood


@pytest.mark.parametrize(
    ("model", "given", "words"),
    [
        (Flood, ("1954-08-31", [5.2, 4.9]), r"reversed; write \[4.9, 5.2\]"),
        (Flood, ("2954-08-31", 5), "in the future"),
        (Flood, ("31/08/1954", 5), "is not a time"),
        (Flood, (pd.NaT, 5), "is not a time"),
        (Flood, ("1954-08-31", "17 ft"), "write metres"),
        (Flood, ("1954-08-31", [None, None]), "at least one end"),
        (Flood, ("1954-08-31", math.nan), "not a level"),
        (Flood, ("1954-08-31", [1, 2, 3]), "two ends"),
        (FloodsComplete, {"since": "2938"}, "in the future"),
        (Water, {"rise": "50"}, "too large to be metres"),
    ],
)
def test_a_mistake_gets_one_plain_message(model, given, words):
    with pytest.raises(ValidationError, match=words) as caught:
        model.model_validate(given)
    assert caught.value.error_count() == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "time,level,low,high\n1938-09-21 22:00,5.337,,\n1954-08-31,,4.9,\n",
        "Floods\r\n\r\nDate;Low (m);High (m);Source\r\n1938/9/21 22:00;5,337;5,337;a, b\r\n"
        ";;;\r\n1954-08-31;4,9\r\n",
        "time,level,low,high\n21/09/1938 22:00,5.337,,\n31/08/1954,,4.9,\n",
        "time,level,low,high\n9/21/1938 5:00 PM EST,5.337,,\n1954-08-31,,4.9,\n",
        'time,level,low,high\n21 settembre 1938 22h00,5.337,,\n"Aug 31, 1954",,4.9,\n',
        "time,level,low,high\n193809212200,5.337,,\n31.08.1954,,4.9,\n",
        "# marks\nlow\thigh\ttime\n5.337\t5.337\t1938-09-21T22:00Z\n4.9\t\t1954-08-31",
    ],
)
def test_a_file_is_read_as_people_save_it(tmp_path, text, encoding):
    (tmp_path / "f.csv").write_bytes(text.encode(encoding))
    assert [flood.known() for flood in read_floods(tmp_path / "f.csv")] == BOTH


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,level\n\n1938-09-21,5,337\n", "line 3: more values"),
        ("time,low,high\n1938-09-21,5,4\n", "line 2: `level`: the range is reversed"),
        ("time,level\n1938-09-21,\n", "line 2: give either"),
        ("time,level\n,5\n", "line 2: `time`"),
        ("time,level\n21/09/1938,5\n08/31/1954,5\n", "line 3: `time`"),
        ("time,level\n21/09/1938 25:00,5\n", "line 2: `time`"),
        ("time,level\n14144,5\n", "line 2: `time`"),
        ("time,surge\n1938-09-21,3.8\n", "line 1: this is not a list"),
        ("time,peak level,flood level\n1938-09-21,5,4\n", "line 1: two columns"),
        ("time,level,± (m)\n1938-09-21,5,0.3\n", "line 1: `± .m.` may be a range"),
        ("time,low\n1938-09-21,5\n", "line 1: give both"),
        ("time,zone,level\n1938-09-21 17:00,local,5\n", "line 2: the zone"),
        ("time,level,name\n1938-09-21,5.3,a\n1954-08-31,4", "line 3: the file breaks off"),
        ('time,level,name\n1938-09-21,5,"a\n1954-08-31,5,b\n', "line 2: a quotation mark"),
    ],
)
def test_a_mistake_in_a_file_is_placed(tmp_path, text, words):
    (tmp_path / "f.csv").write_text(text)
    with pytest.raises(SurgemaxError, match=f"f.csv, {words}"):
        read_floods(tmp_path / "f.csv")


@pytest.mark.parametrize(
    ("time", "words"),
    [("01/02/1953", r"1953-02-01 \(dmy\) or 1953-01-02 .* year first"), ("21/09/38", "1938-09-21")],
)
def test_neither_order_nor_century_is_guessed(tmp_path, time, words):
    (tmp_path / "f.csv").write_text(f"time,level\n1954-08-31,5\n{time} 03:00,5\n")
    with pytest.raises(SurgemaxError, match=f"f.csv.*{words}"):
        read_floods(tmp_path / "f.csv")


CAROL = KnownFlood(datetime(1954, 8, 31, 16), 4.8, 4.8)


def read(tmp_path, text):
    (tmp_path / "f.csv").write_text(text)
    return [flood.known() for flood in read_floods(tmp_path / "f.csv")]


@pytest.mark.parametrize(
    "text",
    [
        "time,timezone,level\n1954-08-31 11:00,EST,4.8\n",
        "time,tz,level\n1954-08-31 12:00,America/New_York,4.8\n",
        "time,zone,level\n31/08/1954 11:00 -05:00,EST,4.8\n",
        "time,zone,level\n1954-08-31T16:00Z,EST,4.8\n",
        "Date,Time (EST),Peak water level (m MLLW)\n8/31/1954,11:00 AM,4.8\n",
        "# Time zone: UTC+1\ntime,level\n1954-08-31 17:00,4.8\n",
        "date_utc,max_level_cm\n1954-08-31 16:00,480\n",
        "Flood date;Height;Unit\n1954-08-31 16:00;4800;mm\n",
        "time,level\nUTC,cm\n1954-08-31 16:00,480\n",
        "# Levels in centimetres\ntime,level\n1954-08-31 16:00,480\n",
        "# Site: Ft. Myers\n# subsidence of 2 mm/yr removed\ntime,level\n1954-08-31 16:00,4.8\n",
        "year,month,day,hour,High water mark (m),Surge (m)\n1954,8,31,16,4.8,3.7\n",
        "time,level\n19967.6666666667,4.8\n",
        "time level\n1954-08-31 16:00 4.8\n",
        "#,time,level\n1,1954-08-31 16:00,4.8 m\n",
        '"date"\t"maxSeaLevel"\t"skewSurge"\r\n"1"\t1954-08-31 16:00\t4.8\t0.44\r\n\r\n',
    ],
)
def test_headings_zones_and_units_as_people_write_them(tmp_path, text):
    assert read(tmp_path, text) == [CAROL]


def test_a_name_may_begin_with_a_hash_and_what_is_left_out_is_named(tmp_path):
    rows = "#1 Carol,1954-08-31,15,a\n# Edna,1954-09-11,9,b\nBob,1991-08-19,10,c\n"
    carol, bob = read(tmp_path, f"name,time,level (ft),source\n{rows}")
    assert (carol.name, carol.low, bob.name) == ("#1 Carol", 4.572, "Bob")
    assert all(words in carol.note for words in ("`source`", "line 3", "from ft"))
    with pytest.raises(SurgemaxError, match="no flood"):
        read(tmp_path, "time,level\n#1954-08-31,4.8\n")
    with pytest.raises(SurgemaxError, match="line 2"):
        read(tmp_path, "name,time,level\n#1 Carol,1954-08-31,\n")


def test_the_floods_of_brest_as_r_wrote_them(reference):
    path = reference / "side_files/floods_brest.txt"
    theirs = pd.read_csv(path, sep="\t")
    ours = [(flood.time, flood.level) for flood in read_floods(path)]
    assert ours == list(zip(theirs["date"], theirs["maxSeaLevel"], strict=True))


def test_a_year_needs_no_date(tmp_path):
    year = KnownFlood(datetime(1815, 1, 1), 4.3, 4.3, hour_known=False, date_known=False)
    assert Flood(time=1815, level=4.3).known() == year and year.when == "1815"
    assert read(tmp_path, "year,level\n1815,4.3\n") == [year]
    assert read(tmp_path, "year,date,level\n1815,,4.3\n1954,1954-08-31 16:00,4.8\n") == [
        year,
        CAROL,
    ]
    assert floods_of(pd.DataFrame({"year": [1815], "level": [4.3]})) == [year]


def test_a_flood_may_be_at_most(tmp_path):
    limit = [KnownFlood(DAY, -math.inf, 3.1, hour_known=False)]
    for level in ([None, "3.1"], (-math.inf, 3.1), ["-.inf", 3.1]):
        flood = Flood(time="1954-08-31", level=level)
        assert [flood.known()] == limit and flood.model_dump(mode="json")["level"] == [None, 3.1]
    for text in ("low,high\n1954-08-31,,3.1", "level\n1954-08-31,<3.1", "at most\n1954-08-31,3.1"):
        assert read(tmp_path, f"time,{text}\n") == limit
    for columns in ({"low": [np.nan], "high": [3.1]}, {"level": [[None, 3.1]]}):
        assert floods_of(pd.DataFrame({"time": [DAY], **columns})) == limit
    assert limit[0].stated == "at most 3.1 m"


def test_a_sign_in_its_own_column_bounds_the_level(tmp_path):
    rows = "1938-09-21,>,5.3\n1944-09-14,<,3.1\n1954-08-31,,4.8\n"
    floods = read(tmp_path, f"date,qualifier,level (m MHHW)\n{rows}")
    assert [(f.low, f.high) for f in floods] == [(5.3, math.inf), (-math.inf, 3.1), (4.8, 4.8)]
    assert "MHHW" in floods[0].note


@pytest.mark.parametrize(
    ("head", "code"),
    [
        ("date,height above ground (m)", "floods_faulty"),
        ("High water marks - feet MLLW\ndate,level", "unit_unclear"),
    ],
)
def test_a_height_that_may_be_no_level_in_metres_is_refused(tmp_path, head, code):
    with pytest.raises(SurgemaxError) as caught:
        read(tmp_path, f"{head}\n1938-09-21,2.8\n")
    assert caught.value.code == code


def floods_of(frame):
    return [flood.known() for flood in Station(id="a", files="f", floods=frame).floods]


def test_a_data_frame_is_read_like_a_file():
    frame = pd.DataFrame(
        {"time": [EVENING, DAY], "level": [5.337, None], "low": [None, 4.9], "high": np.nan}
    )
    assert floods_of(frame) == BOTH
    assert floods_of(frame.set_index("time").rename_axis(None)) == BOTH
    assert floods_of(frame.assign(time=["21/09/1938 22:00", "31/08/1954"])) == BOTH
    zoned = frame[:1].assign(time=pd.Timestamp("1938-09-21 17:00-05:00"))
    assert floods_of(zoned) == BOTH[:1]
    assert floods_of(frame[:0]) == []
    with pytest.raises(ValidationError, match="DataFrame of floods, row 2: `time`"):
        floods_of(frame.assign(time=[EVENING, pd.NaT]))
    with pytest.raises(ValidationError, match="has the columns"):
        floods_of(frame.drop(columns="time"))


def test_the_models_and_a_plain_file_load_nothing_slow(tmp_path):
    (tmp_path / "f.csv").write_text("time,level\n1938-09-21 22:00,5.337\n1954-08-31,5\n")
    code = (
        "import sys; from surgemax.config.station import Station; "
        "Station(id='a', files='f', floods=sys.argv[1]); "
        "sys.exit(bool({'numpy', 'pandas', 'pyarrow'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code, tmp_path / "f.csv"]).returncode == 0
