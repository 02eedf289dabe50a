"""Tables that once were misread in silence, or could not be read at all."""

import re
from dataclasses import fields

import numpy as np
import pandas as pd
import pytest
from support.notes import codes, said

from surgemax.config.reading import Reading
from surgemax.records.gauges.options import ReadOptions

ISO = "{t:%Y-%m-%d %H:%M}"


def counted(series, number):
    return series.assign(time=[number(t.timestamp()) for t in series["time"]])


@pytest.mark.parametrize(
    ("form", "number"),
    [
        ("days since 1970-01-01", lambda s: f"{s / 86400:.6f}"),
        ("days since 1950-01-01", lambda s: f"{s / 86400 + 7305:.3f}"),
        ("matlab", lambda s: f"{s / 86400 + 719529:.10f}"),
        ("matlab", lambda s: f"{s / 86400 + 719529:.18e}"),
        ("mjd", lambda s: f"{s / 86400 + 40587:.5f}"),
        ("julian", lambda s: f"{s / 86400 + 2440587.5:.5f}"),
        ("decimal_year", lambda s: f"{2003 + (s - 1041379200) / (365 * 86400):.8f}"),
        ("decimal_year", lambda s: f"{2003 + (s - 1041379200) / (365 * 86400):.4f}"),
        ("seconds since 2003-01-01", lambda s: f"{s - 1041379200:.0f}"),
        ("hours since 2003-01-01", lambda s: f"{(s - 1041379200) / 3600:.0f}"),
        ("seconds since 1900-01-01", lambda s: f"{s + 2208988800:.0f}"),
    ],
)
@pytest.mark.parametrize("head", ["time,level", ""])
def test_a_number_needs_its_epoch(form, number, head, tide, text, read, refusal, same):
    content = text(counted(tide(), number), head, "{t},{v}")
    assert form.replace("2003-01-01", "YYYY") in refusal(content)
    same(read(content, time_format=form), tide())


def test_a_year_of_elapsed_seconds_is_not_1970(text, tide, refusal):
    content = text(tide(periods=8760).assign(time=3600 * np.arange(8760)), row="{t},{v}")
    assert "--time-format" in refusal(content)


@pytest.mark.parametrize(
    "head", ["days since 1970-01-01,level", "# time: days since 1970-01-01 00:00\ntime,level"]
)
def test_a_stated_epoch_is_evidence(head, tide, text, read, same):
    same(read(text(counted(tide(), lambda s: f"{s / 86400:.6f}"), head, "{t},{v}")), tide())


def test_a_day_number_beside_a_clock(tide, text, read, refusal, same):
    days = tide()["time"].to_numpy("datetime64[D]").astype(int)
    rows = [f"{day},{t:%H:%M},{v}" for day, (t, v) in zip(days, tide().to_numpy(), strict=True)]
    content = "\n".join(["date,time,level", *rows])
    assert "--time-format" in refusal(content)
    same(read(content, time_format="days since 1970-01-01"), tide())


@pytest.mark.parametrize("form", ["%Y %j %H", "%Y-%j:%H%M", "%y%m%d%H", "%d_%m_%Y@%H%z"])
def test_patterns(form, tide, text, read, same):
    series = tide().assign(time=tide()["time"].dt.tz_localize("UTC"))
    row = "{t:" + form.replace(" ", ",") + "},{v}"
    same(read(text(series, "", row), time_format=form), tide())


@pytest.mark.parametrize("start", ["1965-01-01", "2015-12-20"])
@pytest.mark.parametrize(
    "form", ["%y%m%d%H%M", "%y%m%d%H%M%S", "%d%m%Y%H%M", "%m%d%Y%H", "%Y%j%H", "%y%j%H%M"]
)
def test_digits_that_spell_dates_are_no_unix_times(form, start, tide, text, read, refusal, same):
    content = text(tide(start, 900), row="{t:" + form + "},{v}")
    assert f"(--time-format): --time-format {form} starts at {start}T00:00" in refusal(content)
    same(read(content, time_format=form), tide(start, 900))


@pytest.mark.parametrize(
    "name", ["Water_Level_LAT", "Height (m above LAT)", "Sea level (pressure sensor)"]
)
def test_a_datum_or_a_sensor_does_not_disguise_the_level(name, tide, text, read, same):
    head = f"time,lat,tilt,sea level pressure,{name}"
    same(read(text(tide(), head, ISO + ",50.1,0.{i},10{i}.5,{v}")), tide())
    same(read(text(tide(), f"time,{name},level", ISO + ",1.{i},{v}")), tide())


@pytest.mark.parametrize("name", ["Significant height", "Hs height", "n_obs", "air gap"])
def test_what_is_named_like_another_quantity_is_not_the_level(
    name, tide, text, read, refusal, same
):
    same(read(text(tide(), f"time,{name},zeta", ISO + ",1.{i},{v}")), tide())
    assert refusal(text(tide(), f"time,{name}")).code == "unsettled_level_column"


def test_days_of_the_year_are_not_taken_for_daily_values(tide, text, read, refusal, same):
    row = "{t.year},{t.day_of_year},{t.hour},{v}"
    content = text(tide(periods=900), "year,doy,hour,level", row)
    assert "--time-format" in refusal(content)
    same(read(content, time_format="%Y %j %H"), tide(periods=900))


def test_date_parts_after_a_counter_with_decimal_hours(tide, read, same):
    series = tide(periods=400, freq="15min")
    rows = [
        f"{900 * i} {t:%Y %m %d} {t.hour + t.minute / 60:.4f} {v}"
        for i, (t, v) in enumerate(series.to_numpy())
    ]
    same(read("\n".join(rows)), series[::4])


@pytest.mark.parametrize(
    ("start", "hours"), [("{:%Y-%m-%d}", 24), ("{:%Y,%m,%d}", 24), ("{:%Y%m%d}1", 12), ("{}", 12)]
)
def test_many_levels_in_a_row_are_refused(start, hours, tide, refusal):
    series = tide(periods=480)
    rows = [
        ",".join([start.format(series["time"][i]), *map(str, series["level"][i : i + hours])])
        for i in range(0, 480, hours)
    ]
    for options in ({}, {"level_column": "6"}):
        message = refusal("\n".join(rows), **options)
        assert "one time and one" in message and "--level-column" not in message


@pytest.mark.parametrize(
    "line",
    [
        "Period:;01-01-2003 01:00 - 17-01-2003 16:00 ( UTC +01:00:00 )",
        "From 2003-01-01 01:00 to 2003-01-17 16:00 (CET)",
        "Start: 2003-01-01T01:00:00+01:00",
        "Time zone: +01:00:00",
    ],
)
def test_a_zone_inside_a_header_line(line, tide, text, read, same):
    local = tide().assign(time=tide("2003-01-01 01:00")["time"])
    same(read(text(local, f"{line}\ntime;level", ISO + ";{v}")), tide())


def test_a_wrong_statement_can_be_overruled(tide, text, read, refusal, same):
    content = text(tide(), "time (EST),level (cm)")
    assert "--overrule units" in refusal(content) and "--units m" in refusal(content)
    assert "--overrule timezone" in refusal(content, timezone="UTC", units="m", overrule="units")
    same(read(content, timezone="UTC", units="m", overrule=["timezone", "units"]), tide())
    assert "also set `units`" in refusal(content, overrule=["units"])


def test_flags_are_mentioned_and_can_be_applied(tide, text, read, refusal, same):
    content = text(tide(), "time,level,mark", ISO + ",{v},0").replace(",0\n", ",2\n", 3)
    advice = said(read(content).notes, "unknown_flags")
    assert "'2' in 3 rows" in advice and "--bad-flag" in advice
    assert "'2' in 3 rows" in refusal(content, flag_column="mark")
    same(read(content, flag_column="mark", bad_flags=["2", "9"]), tide()[3:])


def test_rows_can_be_chosen(tide, text, read, refusal, same):
    def kinds(**parts):
        rows = (text(part, "", ISO + ",{v}," + kind) for kind, part in parts.items())
        return "time,level,kind\n" + "".join(rows)

    other = tide().assign(level=0.5)
    for predicted in (other, tide("2003-02-01")):
        content = kinds(predicted=predicted, observed=tide())
        assert "--rows kind=observed" in refusal(content)
        same(read(content, rows=["kind=observed"]), tide())
    assert "'predicted', 'observed'" in refusal(content, rows=["kind=measured"])
    content = kinds(raw=pd.concat([other[:300], tide()[300:]]), validated=tide()[:300])
    assert "--rows kind=validated" in refusal(content)
    same(read(content, rows=["kind=validated", "kind=raw"]), tide())


@pytest.mark.parametrize("name", ["Eenheid_code", "level_unit", "UOM", ""])
def test_a_unit_column(name, tide, text, read, same):
    head = f"time,level,{name}" if name else ""
    content = text(tide()[:200], head, ISO + ",{cm},cm") + text(tide()[200:], "", ISO + ",{v},m")
    same(read(content), tide())
    same(read(text(tide(), head, ISO + ",{cm},cm")), tide())


@pytest.mark.parametrize("blank", [" " * 7, " "])
@pytest.mark.parametrize("row", [0, 5])
def test_a_blank_cell_in_fixed_width(blank, row, tide, read, same):
    cells = [[f"{t:%Y-%m-%d %H:%M}", f"{v:7.3f}", "  0.005", "0"] for t, v in tide().to_numpy()]
    cells[row][1] = cells[9][2] = blank
    record = read("\n".join(["Date Time WL Sigma I", *map(" ".join, cells)]))
    same(record, tide().drop(row))


def test_a_seldom_filled_last_column(tide, read, same):
    rows = [f"{t:%Y-%m-%d %H:%M} {v:7.3f}" for t, v in tide().to_numpy()]
    rows[7] += " M"
    same(read("\n".join(["Date       Time    Level Flag", *rows]), bad_flags="M"), tide().drop(7))


def test_counts_may_start_below_zero(tide, text, read, same):
    series = tide("1969-12-25")
    same(read(text(counted(series, int), row="{t},{v}"), time_format="unix"), series)


def test_other_words_and_dates_are_no_evidence(tide, text, read, same):
    head = "Report date: 2020-01-05 10:00 (UTC-5)\n30 days since 2002-12-01\ntime,level,remark"
    content = text(counted(tide(), int), head, "{t},{v},")
    same(read(content.replace(",\n", ",observed\n", 1).replace(",\n", ",forecast\n", 1)), tide())


@pytest.mark.parametrize("freq", ["10s", "30s"])
def test_many_readings_under_one_minute(freq, tide, text, read, same):
    series = tide(periods=1500, freq=freq)
    same(read(text(series)), series[series["time"] == series["time"].dt.floor("h")])


def test_pairs_of_readings_seconds_apart(tide, text, read, same):
    second = tide().assign(time=tide("2003-01-01 00:00:10")["time"], level=0.5)
    same(read(text(pd.concat([tide(), second]), row="{t},{v}")), tide())


def test_wild_levels_go_together(tide, text, read, refusal, same):
    series = tide()
    series.loc[10:29, "level"] = np.linspace(-700, 8000, 20)
    message = refusal(text(series))
    bounds = re.search(r"--valid-range (\S+) (-?\d+)", message).groups()
    assert "20 of the levels" in message
    same(read(text(series), valid_range=list(map(float, bounds))), tide().drop(range(10, 30)))


def test_one_refusal_lists_everything(tide, text, refusal):
    row = "{t:%d/%m/%Y %H:%M},{mm},{cm}"
    message = refusal(text(tide("2003-02-01", 72), "time (local),a,b", row))
    for flag in ("--date-order", "--timezone", "--level-column", "--units"):
        assert flag in message


def test_files_whose_tides_disagree(tide, text, read, refusal, same):
    early, late = tide(periods=800)[:400], tide(periods=800)[400:]
    for other in (late.assign(level=late["level"] / 2), late.assign(level=2 - late["level"])):
        assert refusal(text(early), text(other)).code == "different_stations"
        same(read(text(early), text(other), overrule=["station"]), pd.concat([early, other]))
    hour_off = late.assign(time=late["time"] + pd.Timedelta("1h").as_unit("s"))
    assert "files_out_of_phase" in codes(read(text(early), text(hour_off)).notes)
    same(read(text(early, "time,Cove"), text(late, "time,Cove Pier")), tide(periods=800))
    assert "'cove' and 'head'" in refusal(
        text(early[:30], "time,Cove"), text(late[:30], "time,Head")
    )


def test_two_real_stations_with_similar_tides(reference, read, refusal):
    def year(name, number):
        table = pd.read_csv(reference / "gauges" / f"{name}.csv.gz")
        return table[table["time"].str.startswith(number)].to_csv(index=False)

    first = year("providence_8454000", "2010")
    assert refusal(first, year("wachapreague_8631044", "2011")).code == "different_stations"
    assert len(read(first, year("providence_8454000", "1960")).series) > 16_000


@pytest.mark.parametrize(
    ("head", "row", "end"),
    [
        (
            '<?xml version="1.0"?><data><units>cm</units>',
            '<wl t="' + ISO + '" v="{cm}"/>',
            "</data>",
        ),
        ('<a xmlns="urn:x"><uom code="cm"/>', "<p><time>{t}</time><value>{cm}</value></p>", "</a>"),
        (
            "<html><title>Cove</title><table><tr><th>Time<th>Level (cm)",
            "<tr>\n<td>" + ISO + "</td>\n<td><b>{cm}</b></td></tr>",
            "</table></html>",
        ),
        ("<html><body><pre>\ntime level_cm", ISO + " {cm}", "</pre></body></html>"),
    ],
)
def test_xml_and_html(head, row, end, tide, text, read, same):
    same(read(text(tide(), head, row) + end), tide())


def test_markup_without_data(refusal):
    assert "error" not in refusal("<stations><name>Cove</name></stations>")
    assert "Wrong datum" in refusal("<data><error>Wrong datum</error></data>")


@pytest.mark.parametrize(
    ("head", "datum"),
    [("time,level (m NAVD88)", "NAVD88"), ("Datum: 01.01.2003\nZeit,Wasserstand", None)],
)
def test_datum(head, datum, tide, text, read):
    assert read(text(tide(), head)).datum == datum


def test_the_config_has_a_key_for_each_option():
    assert set(Reading.model_fields) == {field.name for field in fields(ReadOptions)}
    given = {"rows": {"kind": ["4", "1"]}, "bad_flags": "2", "valid_range": ["-1", "9"]}
    dumped = Reading(**given, overrule="station").model_dump(mode="json")
    assert (dumped["rows"], dumped["bad_flags"]) == (["kind=4", "kind=1"], ["2"])
    assert Reading(**dumped).valid_range == (-1, 9)


@pytest.mark.parametrize(
    "head",
    [
        "# Datum: chart datum ; unité : cm ; temps : UTC+1",
        "# Station: Cove | Eenheid: cm | Tijdzone: CET",
        "# Site: Cove, Einheit = cm, Zeit = MEZ",
        "# Station: Cove (times in UTC+1)\n# Livelli in centimetri",
    ],
)
def test_a_zone_and_unit_among_other_statements(head, tide, text, read, same):
    local = tide("2003-01-01 01:00")
    record = read(text(local, f"{head}\ntime;level", "{t};{cm}"))
    same(record, local.assign(time=tide()["time"]))


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("time,level (m)", "{t:%d/%m/%Y %H:%M}+01:00,{v}"),
        ("time,tz,level (m)", "{t:%d/%m/%Y %H:%M},CET,{v}"),
        ("start (UTC),end (UTC),level (m)", "{t},{t},{v}"),
        ("time (UTC),surge (m),predicted (m)", "{t},{v},{v}"),
    ],
)
def test_a_refusal_does_not_call_a_stated_zone_or_unit_unstated(head, row, tide, text, refusal):
    assert "is stated" not in refusal(text(tide(periods=48), head, row))


@pytest.mark.parametrize(
    ("head", "row", "expected"),
    [
        ("", "{t:%Y-%m-%d},{t:%H},{v}", "--level-column 3"),
        ("", "{t:%Y-%m-%d},{t:%H%M},{cm}", "--level-column 3"),
        ("dzien,godzina,stan", "{t:%Y-%m-%d},{t.hour},{v}", "--level-column stan"),
        ("time,hour,a,b", "{t},{t.hour},{v},{v}", "--level-column a"),
        ("time,Q,a,b", "{t},{mm},{v},{v}", "--level-column a"),
        ("time,x (m3/s),a,b", "{t},{mm},{v},{v}", "--level-column a"),
        ("time,Flow,a,b", "{t},{mm},{v},{v}", "--level-column a"),
    ],
)
def test_the_example_is_not_the_hour_or_the_discharge(head, row, expected, tide, text, refusal):
    assert f"such as {expected}." in refusal(text(tide(), head, row))


def test_the_example_of_rows_is_not_the_hour_or_the_discharge(tide, text, refusal):
    both = text(tide(), "time,what,value", "{t},Q,{mm}") + text(tide(), "", "{t},W,{v}")
    assert "--rows what=W" in refusal(both)
    three_hourly = text(tide(freq="3h"), "date,godzina,level", "{t:%Y-%m-%d},{t.hour},{v}")
    assert "--rows" not in refusal(three_hourly)
