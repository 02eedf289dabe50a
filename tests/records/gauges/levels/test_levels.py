"""Units, sentinels and numbers."""

import re

import numpy as np
import pytest
from support.notes import codes, counted, said

ISO = "{t:%Y-%m-%d %H:%M}"


def with_cell(content, cell):
    return re.sub(r"(?<=01-01 05:00,).*", cell, content)


def test_feet_convert_without_noise(read):
    record = read("time,level (ft)\n2003-01-01 00:00,3\n2003-01-01 01:00,-0.07\n")
    assert record.series["level"].tolist() == [0.9144, -0.021336]


@pytest.mark.parametrize(
    "head",
    [
        "time,levelft",
        "time,WaterLevel_ft",
        "Datum: MLLW (feet)\ntime,level",
        "Station: Pier, Units: feet\ntime,level",
        "Station,Pier,Units,ft\ntime,level",
        "Exported water levels in feet\ntime,level",
    ],
)
def test_feet_are_never_overlooked(head, read):
    assert read(head + "\n2003-01-01 00:00,3\n").series["level"][0] == 0.9144


def test_assumptions_are_stated(tide, text, read):
    notes = read(text(tide())).notes
    assert "`timezone`" in said(notes, "assumed_utc") and "`units`" in " ".join(notes)


@pytest.mark.parametrize("unit", ["cm", "mm"])
def test_large_numbers_need_a_unit(unit, tide, text, read, refusal, same):
    content = text(tide(), row=ISO + ",{" + unit + "}")
    assert "`units` (--units)" in refusal(content)
    assert refusal(content, units="m").code == "wrong_unit"
    same(read(content, units=unit), tide())


def test_a_lake_level_is_questioned_once(tide, text, read, refusal, same):
    lake = tide().assign(level=lambda frame: (176 + frame["level"] / 10).round(3))
    assert "--units" in refusal(text(lake))
    same(read(text(lake), units="m"), lake)


def test_metres_given_as_millimetres_are_questioned(tide, text, refusal):
    assert refusal(text(tide()), units="mm").code == "wrong_unit"


def test_units_must_agree(tide, text, refusal):
    feet = text(tide(), "time,level (ft)")
    assert refusal(feet, units="m").code == "contradicted"
    assert refusal(feet, text(tide("2004"))).code == "cannot_assume"
    assert "inches" in refusal(text(tide(), "time,level (in)"))
    assert refusal(feet, units="cubits").code == "bad_setting"


@pytest.mark.parametrize(
    "cell",
    [
        "",
        "NaN",
        "n/a",
        "-",
        "#DIV/0!",
        "inf",
        "9999",
        "-32767",
        "-99.9999",
        "-999",
        "99.99",
        "1e37",
    ],
)
def test_gaps_are_dropped_and_counted(cell, tide, text, read, same):
    record = read(with_cell(text(tide()), cell))
    same(record, tide().drop(5))
    assert counted(record.notes, "missing_code") + counted(record.notes, "no_level") == [1]


def test_an_unknown_sentinel_is_questioned(tide, text, read, refusal, same):
    content = with_cell(text(tide()), "-888")
    message = refusal(content)
    assert "line 7" in message and "`missing_values` (--missing-value)" in message
    same(read(content, missing_values=[-888]), tide().drop(5))


@pytest.mark.parametrize(("mean", "level"), [(0, 0.999), (-1, -0.999), (8, 9.999)])
def test_true_levels_that_look_like_sentinels_stay(mean, level, tide, text, read, same):
    series = tide().assign(level=lambda frame: (frame["level"] + mean).round(3))
    series.loc[5, "level"] = level
    same(read(text(series, "time,level_mm", ISO + ",{mm}")), series)
    series.loc[100:150, "level"] = level
    record = read(text(series, "time,level_mm", ISO + ",{mm}"))
    same(record, series[~np.isclose(series["level"], level)])


@pytest.mark.parametrize("cell", ["−0.5", "(0.5)", "0.5-", "-.5", "-５e-1", '"-0,5"'])
def test_negative_numbers(cell, tide, text, read):
    assert read(with_cell(text(tide()), cell)).series["level"][5] == -0.5


def test_unknown_flags_are_reported_and_plain_ones_applied(tide, text, read, same):
    content = text(tide(), "time,level,quality", ISO + ",{v},good")
    record = read(with_cell(content, "2.5,bad"))
    same(record, tide().drop(5))
    assert "unknown_flags" in codes(record.notes)
