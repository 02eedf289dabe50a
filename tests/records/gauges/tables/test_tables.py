"""However a table is laid out, spelled or packed, it gives the same series."""

import bz2
import gzip
import io
import lzma
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.notes import counted, said

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.tables import delimited

ISO = "{t:%Y-%m-%d %H:%M}"
LAYOUTS = [
    ("", ISO + ",{v}"),
    ("Sea level at the pier,\n,", ISO + ",{v}"),
    ("level,time", "{v}," + ISO),
    (",time,level", "{i}," + ISO + ",{v}"),
    (",when,gauge", "{i}," + ISO + ",{v}"),
    (",level", ISO + ",{v}"),
    ('"","time","level"', '"{i}","' + ISO + '",{v}'),
    ("time,level,remark", ISO + ',{v},"calm, clear"'),
    ("time,remark,level", ISO + ',"calm,\nclear",{v}'),
    ("time,level,remark", ISO + ",{v},calm, clear"),
    ("sep=;\nTime ; Level ;", ISO + " ; {v} ;"),
    ("time|level", ISO + "|{v}"),
    ("time level", ISO + " {v}"),
    ("time level", "{t:%Y-%m-%dT%H:%M} {v}"),
    ("time level", '"' + ISO + '" {v}'),
    ("Date Time     Water level (cm)\n----- -----", ISO + "    {cm}"),
    ("Date Time Water level in cm", ISO + " {cm}"),
    ("# time level_cm", ISO + " {cm}"),
    ("date time pred obs", ISO + " 0.5 {v}"),
    ("", "{t:%m/%d/%Y %I:%M %p} {v}"),
    ("", "{t:%d %b %Y %H:%M} {v}"),
    ("time,level\n,cm", ISO + ",{cm}"),
    ("time,level\ndd/mm/yyyy hh:mm,m", "{t:%d/%m/%Y %H:%M},{v}"),
    ("time,level (m),wave height (ft)", ISO + ",{v},3"),
    ("time,predicted,observed,residual", ISO + ",0.3,{v},0.1"),
    ("time,level,unit", ISO + ",{cm},cm"),
    ("time,level", ISO + ",{cm} cm"),
    ("time,level", ISO + ",{v:e}"),
    ("time,level (mm)", ISO + ',"{mm:,}"'),
    ("Datum: lowest tide (LAT)\ntime,level", ISO + ",{v}"),
    ("Units: cm\ntime,level", ISO + ",{cm}"),
    ("Units,cm\ntime,level", ISO + ",{cm}"),
    ("Hourly heights in centimetres\ntime,level", ISO + ",{cm}"),
    ("KEY WEST, gauge 2 m from the wall\nExported 2020-01-05 10:00 EST\ntime,level", ISO + ",{v}"),
    ("Start,2003-01-01 00:00\nEnd,2003-01-17 15:00\ntime,level", ISO + ",{v}"),
    ("station,time,level", "Pier," + ISO + ",{v}"),
    ("id,time,level", "8761724," + ISO + ",{v}"),
    ("time_local,time_utc,level", "{t:%Y-%m-%d} 01:00," + ISO + ",{v}"),
    ("Datum;Uhrzeit;Wasserstand [cm]", "{t:%d.%m.%Y;%H:%M};{cm}"),
    ("date,hour,level", "{t:%Y-%m-%d},{t.hour},{v}"),
    ("date,time,level", "{t:%Y%m%d},{t:%H%M},{v}"),
    ("date,hour,minute,level", "{t:%Y-%m-%d},{t.hour},0,{v}"),
    ("date,time,level", "{t:%Y-%m-%d} 00:00:00,{t:%H:%M:%S},{v}"),
    ("day,month,year,hour,level", "{t.day},{t.month},{t.year},{t.hour},{v}"),
    ("year,month,day,time,level", "{t:%Y,%b,%d,%H:%M},{v}"),
    ("year,month,day,hour,level", "{t.year}.0,{t.month}.0,{t.day}.0,{t.hour}.0,{v}"),
    ("", "{t.year:e} {t.month:e} {t.day:e} {t.hour:e} {v:e}"),
    ("", "{t.year:f},{t.month:f},{t.day:f},{t.hour:f},{v:f}"),
    ("#YY MM DD hh mm level", "{t:%Y %m %d %H %M} {v}"),
    ("", "{t:%Y %m %d %H %M %S} {v}"),
    ("", "{t:%Y,%m,%d,%H},{v}"),
]
SPELLINGS = [
    *("%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S+00:00", "%Y-%m-%d %H:%M:%S.000 UTC", "%Y-%m-%dT%H"),
    *("%Y/%m/%d %H:%M", "%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%Y %H.%M"),
    *("%d-%b-%Y %H:%M", "%B %d, %Y %I:%M %p", "%a, %d %b %Y %H:%M:%S GMT", "%d/%m/%Y %Hh%M"),
    *("%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S", "%Y%m%dT%H%M%SZ", "%Y%m%d %H:%M", "%Y%m%d %H%M"),
    *("%H:%M %d/%m/%Y", "%a %b %d %H:%M:%S %Y", "%m/%d/%Y %I %p", "%d%b%Y %H:%M"),
]


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize(("head", "row"), LAYOUTS)
def test_layouts(head, row, tide, text, read, same):
    same(read(text(tide(), head, row)), tide())


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_time_spellings(spelling, tide, text, read, same):
    same(read(text(tide(), "time;level", "{t:" + spelling + "};{v}")), tide())


@pytest.mark.parametrize(
    "number",
    [
        lambda t: f"{t.timestamp():.0f}",
        lambda t: f"{1000 * t.timestamp():.0f}",
        lambda t: f"{t.timestamp() / 86400 + 25569:.6f}",
    ],
)
def test_times_as_numbers(number, tide, text, read, same):
    series = tide()
    same(read(text(series.assign(time=series["time"].map(number)), row="{t},{v}")), series)


def test_midnight_may_be_bare_or_24(tide, text, read, same):
    same(read(text(tide()).replace(" 00:00", "")), tide())
    same(read(text(tide()).replace("01-03 00:00", "01-02 24:00")), tide())


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    separator=st.sampled_from(",;\t|"),
    decimal_comma=st.booleans(),
    blanks=st.lists(st.integers(0, 50), max_size=4),
    pack=st.sampled_from([bytes, gzip.compress, bz2.compress, lzma.compress]),
)
def test_any_way_of_saving(
    tide, text, read, same, encoding, line_end, separator, decimal_comma, blanks, pack
):
    series = tide(periods=50)
    content = text(
        series, "Nom de la station,Baie-Fictivé\ndate,niveau (centimètres)", ISO + ",{cm}"
    )
    content = content.replace(",", separator)
    lines = (content.replace(".", ",") if decimal_comma and separator != "," else content).split(
        "\n"
    )
    for position in blanks:
        lines.insert(position, separator * (position % 3))
    record = read(pack(line_end.join(lines).encode(encoding)))
    same(record, series)
    assert record.name == "Baie-Fictivé"


@given(st.lists(st.tuples(st.integers(0, 400), st.binary(max_size=3)), min_size=1, max_size=6))
def test_damage_never_gives_a_traceback(tide, text, read, edits):
    content = bytearray(text(tide(periods=17)).encode())
    for position, replacement in edits:
        content[position : position + 2] = replacement
    try:
        series = read(bytes(content)).series
    except SurgemaxError:
        return
    assert series["time"].is_monotonic_increasing and series["level"].notna().all()


def test_zip_with_several_files_and_a_readme(tide, text, read, same):
    series = tide()
    members = {
        "b/late.csv": text(series[200:]),
        "early.csv.gz": gzip.compress(text(series[:200]).encode()),
        "README": "Thank you for your order.",
        "map.png": b"\x89PNG\0\0\0",
        "__MACOSX/._late.csv": b"\0\5",
    }
    record = read(zipped(members))
    same(record, series)
    assert "README" in said(record.notes, "skipped_part")


def test_workbook_with_split_time_and_several_sheets(tide, read, same):
    series, book, buffer = tide(), openpyxl.Workbook(), io.BytesIO()
    book.active.append(["About this export"])
    for part in (series[:100], series[100:]):
        sheet = book.create_sheet()
        sheet.append(["Date", "Time", "Level (m)"])
        for time, level in part.itertuples(index=False):
            sheet.append([time.date(), time.time(), level])
    book.save(buffer)
    same(read(buffer.getvalue()), series)


def test_line_numbers_hold_across_blocks(tide, text, read, refusal, same, monkeypatch):
    monkeypatch.setattr(delimited, "_BLOCK", 500)
    content = "Title\n\n" + text(tide()).replace("\n2003-01-05", "\n\n2003-01-05")
    same(read(content), tide())
    line = content.split("\n").index(next(re.finditer("2003-01-09 03.*", content))[0]) + 1
    assert f"line {line}:" in refusal(content.replace("2003-01-09 03", "2003-13-09 03"))


def test_stray_lines_are_counted(tide, text, read, same):
    series = tide()
    record = read(text(series[:9]) + "# battery changed\n" + text(series[9:]) + "Total,400.1\n")
    same(record, series)
    assert counted(record.notes, "skipped_lines") == [3]
    assert "line 11" in said(record.notes, "skipped_lines")


def test_the_first_row_is_never_taken_for_a_title(tide, text, read, same):
    series = tide()
    head = "time,level (cm)"
    same(
        read(text(series[:1], head, ISO + ",{cm}") + text(series[1:], "serviced", ISO + ",{cm}")),
        series,
    )
    content = text(series, "time,level,remark,checked", ISO + ",{v},calm,2020-01-01")
    same(read(content.replace("calm", '"calm\nand clear"', 1)), series)


@pytest.mark.parametrize("first", ["about 2002,12,31,23,900", "#N/A,12,31,23,900"])
def test_a_spoilt_first_row_is_reported(first, tide, text, read):
    record = read(text(tide(), first, "{t:%Y,%m,%d,%H},{mm}"))
    assert counted(record.notes, "skipped_lines") == [1]
    assert "line 1," in said(record.notes, "skipped_lines")


def test_a_first_row_with_only_a_time_is_counted(tide, text, read):
    record = read(text(tide(), "time,level\n2002-12-31 23:00"))
    assert counted(record.notes, "no_level") == [1] and "line 2" in said(record.notes, "no_level")


def test_a_stray_byte_in_utf8(tide, text, read):
    content = text(tide(), "station,time,level", "Île-Fictivé," + ISO + ",{v}").encode()
    assert read(content.replace("é".encode(), b"\xe9", 1)).name == "Île-Fictivé"


def test_columns_can_be_chosen(tide, text, read, refusal, same):
    content = text(
        tide(), "sent,seen,Radar (m),Float (m)", "{t:%Y-%m-%d} 01:30," + ISO + ",0.5,{v}"
    )
    assert "--time-column" in refusal(content)
    assert "--level-column" in refusal(content, time_column="seen")
    assert "'Radar (m)'" in refusal(content, time_column="seen", level_column="9")
    same(read(content, time_column="seen", level_column="float"), tide())
    same(read(content, time_column="2", level_column="4"), tide())
    backwards = text(tide(), "", "{v},{t:%H,%d,%m,%Y}")
    same(read(backwards, time_column="5,4,3,2"), tide())


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("2003-01-01 00", "2003-01-41 00", "line 2: cannot read"),
        ("2003-01-02 05", "2003-02-30 05", "line 31: cannot read"),
        ("2003-01-02 05", "2003-01-02 25", "line 31: cannot read"),
        ("2003-01-02 05", "9019-01-02 05", "line 31: '9019-01-02 05:00' lies outside"),
        ("2003-01-02 05", "2030-01-02 05", "line 31: '2030-01-02 05:00' is a year or more away"),
        ("2003-01-02 05:00,", "2003-01-02 05:00,about ", "line 31: cannot read the level"),
        ("2003-01-02 05:00,", "2003-01-02 05:00;", "line 31: cannot read"),
        ("2003-01-02 05:00,", '2003-01-02 05:00,"', "line 31: a quotation mark"),
        ("2003-01-02 05", "time,level (ft)\n2003-01-02 05", "line 31: 'time,level (ft)'"),
        (".", ",", "decimal commas"),
        ("level", "predicted", "--level-column"),
    ],
)
def test_faulty_rows_are_named(old, new, expected, tide, text, refusal):
    assert expected in refusal(text(tide()).replace(old, new))


def test_an_absent_cell_between_spaces_is_refused(tide, text, refusal):
    content = text(tide(), "date time level sigma", ISO + " {v} 0.01")
    assert "line 7" in refusal(re.sub(r"(01-01 05:00) \S+", r"\1", content))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"", "is empty"),
        (b"time,level\n", "no data"),
        (b"[{}]", "no data"),
        (b"time,level\n,1.5\n,1.6", "found no rows"),
        (b"time,level\n2003-01-01 00:00,\n2003-01-01 01:00,\n", "no data"),
        (b"<!DOCTYPE html><html>Busy</html>", "web page"),
        (b"\x89HDF\r\n", "NetCDF"),
        (b"Dear all,\nsee attached", "found no rows"),
        (b'[{"eventDate": "2003', "valid JSON"),
        (gzip.compress(b"time,level\n" * 99, mtime=0)[:-9], "cannot be unpacked"),
        (b"PK\x03\x04 cut off", "cannot be unpacked"),
    ],
)
def test_files_without_data(content, expected, refusal):
    assert expected in refusal(content)


def test_limits(tide, text, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 500)
    assert refusal(text(tide(periods=600))).code == "too_large"
    assert refusal(text(tide()), text(tide("2004"))).code == "too_large"
    monkeypatch.setattr(limits, "LARGEST_FILE", 1000)
    assert refusal(gzip.compress(b"0" * 2000)).code == "too_large"
