"""Date order, time zones, repeats and the choice of hourly values."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.notes import codes, said


def shifted(series, hours):
    return series.assign(time=series["time"] + pd.Timedelta(hours=hours).as_unit("s"))


def in_halifax(series):
    local = series["time"].dt.tz_localize("UTC").dt.tz_convert("America/Halifax")
    return series.assign(time=local)


def test_day_or_month_first_is_never_guessed(tide, text, read, refusal, same):
    series = tide("2003-02-01", 72)
    content = text(series, row="{t:%d/%m/%Y %H:%M},{v}")
    message = refusal(content)
    assert "`date_order` (--date-order)" in message and "2003-01-02" in message
    same(read(content, date_order="dmy"), series)
    assert read(content, date_order="mdy").series["time"].iloc[-1] == pd.Timestamp(
        "2003-03-02 23:00"
    )


def test_a_wrong_date_order_names_the_line(tide, text, refusal):
    assert "line 290" in refusal(text(tide(), row="{t:%d/%m/%Y %H:%M},{v}"), date_order="mdy")


def test_two_digit_years(tide, text, read, same):
    series = tide("1999-12-25")
    same(read(text(series, row="{t:%m/%d/%y %H:%M},{v}")), series)


@pytest.mark.parametrize(
    ("head", "hours"),
    [
        ("time (EST),level", -5),
        ("time_utc+1,level", 1),
        ("Time (UTC-03:30),level", -3.5),
        ("time,level\nAST,m", -4),
        ("Time zone: -04:00\ntime,level", -4),
        ("Time zone,+0530\ntime,level", 5.5),
        ("# timezone = Asia/Tokyo\ntime,level", 9),
        ("Station: Pier, Time zone: EST\ntime,level", -5),
        ("# units=m tz=EST\ntime,level", -5),
        ("Heights above local datum, times GMT\ntime,level", 0),
        ("All times are PST\ntime,level", -8),
        ("Times in UTC+10\ntime,level", 10),
        ("Times are local standard time (NZST)\ntime,level", 12),
    ],
)
def test_zone_from_the_header(head, hours, tide, text, read, same):
    series = tide("2003-07-01")
    same(read(text(shifted(series, hours), head)), series)


@pytest.mark.parametrize(
    "head",
    [
        "time_local,level",
        "Time (LST),level",
        "Time (LST/LDT),level",
        "Time (EST/EDT),level",
        "Time (IST),level",
        "Heure locale,niveau",
        "Time zone: harbour\ntime,level",
        "Time zone: -4\ntime,level",
        "Times are local\ntime,level",
        "Exported levels, local time\ntime,level",
    ],
)
def test_local_time_needs_the_setting(head, tide, text, refusal):
    assert "`timezone` (--timezone)" in refusal(text(tide(), head))


@pytest.mark.parametrize("zone", ["-04:00", "AST", "America/Halifax"])
@pytest.mark.parametrize("name", ["utc_offset", "timezone"])
def test_zone_in_a_column(name, zone, tide, text, read, same):
    row = "{t:%Y-%m-%d %H:%M},{v}," + zone
    same(read(text(shifted(tide(), -4), "time,level," + name, row)), tide())


def test_a_few_sub_hourly_rows(tide, text, read, same):
    same(read(text(tide(periods=3, freq="6min"))), tide(periods=1))


def test_the_kind_of_zone_must_fit(tide, text, read, refusal, same):
    standard = text(shifted(tide("2003-07-01"), -5), "Time (LST),level")
    same(read(standard, timezone="EST"), tide("2003-07-01"))
    assert refusal(standard, timezone="America/New_York").code == "needs_fixed_offset"
    assert refusal(text(tide(), "Time (LST/LDT),level"), timezone="EST").code == "needs_zone_name"


@pytest.mark.parametrize("start", ["2003-04-01", "2003-10-20"])
def test_daylight_saving(start, tide, text, read, same):
    series = tide(start)
    local = in_halifax(series)
    same(read(text(local), timezone="America/Halifax"), series)
    same(read(text(local[::-1]), timezone="America/Halifax"), series)
    same(read(text(local, row="{t:%Y-%m-%dT%H:%M%z},{v}")), series)
    same(read(text(local, row="{t:%Y-%m-%dT%H:%M%z},{v}"), timezone="America/Halifax"), series)
    same(read(text(local, "time,tz,level", "{t:%Y-%m-%d %H:%M,%Z},{v}")), series)


def test_clock_changes_expose_a_wrong_zone(tide, text, read, refusal):
    assert refusal(text(in_halifax(tide("2003-10-20")))).code == "repeated_hour"
    assert "skipped 2003-04-06T02" in refusal(text(tide("2003-04-01")), timezone="America/Halifax")
    record = read(text(tide("2003-10-20")), timezone="America/Halifax")
    assert len(record.series) == 399 and "repeated_hour" in codes(record.notes)


def test_the_setting_is_for_files_that_do_not_say(tide, text, read, refusal, same):
    series = tide()
    stated, silent = text(series[:200], "time (UTC),level"), text(shifted(series[200:], -4))
    assert refusal(stated, timezone="AST").code == "contradicted"
    assert (
        refusal(text(series, row="{t:%Y-%m-%dT%H:%MZ},{v}"), timezone="AST").code == "contradicted"
    )
    same(read(stated, timezone="GMT"), series[:200])
    record = read(stated, silent, timezone="AST")
    same(record, series)
    assert "setting_not_applied" in codes(record.notes)
    assert refusal(text(series[:9], "time (AST),level"), silent).code == "cannot_assume"


def test_stamps_are_rounded_not_truncated(tide, text, read, same):
    series = tide("1969-12-25")
    jitter = pd.to_timedelta(np.resize([0, -1, 1], len(series)), unit="s")
    row = "{t:%Y-%m-%dT%H:%M:%SZ},{v}"
    same(read(text(series.assign(time=series["time"] + jitter), row=row)), series)


def test_half_hour_records_keep_every_value(tide, text, read, same):
    parts = ["2003-01-01 00:30", "2003-01-02 06:00", "2003-01-03 11:30"]
    series = pd.concat([tide(start, 30) for start in parts])
    same(read(text(series)), series)


@pytest.mark.parametrize("freq", ["10s", "1min", "6min", "15min", "20min", "30min"])
def test_sub_hourly_data_gives_spot_values(freq, tide, text, read, same):
    series = tide("2003-01-01 22:00", 1500, freq)[1:]
    on_the_hour = series["time"] == series["time"].dt.floor("h")
    same(read(text(series, row="{t:%Y-%m-%d %H:%M:%S},{v}")), series[on_the_hour])


@given(st.integers(0, 999), st.floats(0, 0.5))
def test_gaps_never_promote_another_minute(tide, text, read, same, seed, lost):
    series = tide(periods=1000, freq="6min")
    series = series[np.random.default_rng(seed).random(len(series)) > lost]
    same(read(text(series)), series[series["time"].dt.minute == 0])


def test_sub_hourly_data_that_misses_the_hour(tide, text, read, same):
    series = tide("2003-01-01 00:05", 600, "10min")
    same(read(text(series)), series[series["time"].dt.minute == 5])
    odd = read(text(tide(periods=1000, freq="7min"))).series["time"]
    assert len(odd) == 117 and (odd - odd.dt.round("h")).abs().max() <= pd.Timedelta("3min")


@pytest.mark.parametrize("step", [5, 6, 10, 15, 30])
@pytest.mark.parametrize("pattern", ["drift", "jitter"])
def test_a_clock_that_is_minutes_off_loses_no_hour(step, pattern, tide, text, read, same):
    series = tide("2003-01-01 01:00", 200 * 60 // step + 1, f"{step}min")
    late = np.round(2 * np.cos(np.arange(len(series)) * step / 1000))
    if pattern == "jitter":
        late = np.random.default_rng(step).integers(-2, 3, len(series))
    series["time"] += (60 * late).astype("timedelta64[s]")
    same(read(text(series)), series[:: 60 // step])


def test_a_change_from_hourly_to_six_minutes(tide, text, read, same):
    old, new = tide("2003-01-01 00:30", 60), tide("2003-01-03 12:00", 600, "6min")
    same(read(text(pd.concat([old, new]))), pd.concat([old, new[::10]]))


def test_coarse_records(tide, text, read, refusal, same):
    record = read(text(tide(freq="3h")))
    same(record, tide(freq="3h"))
    assert "coarse_step" in codes(record.notes)
    assert "6 h apart" in refusal(text(tide(freq="6h")))
    assert refusal(text(tide(freq="D"), row="{t:%Y-%m-%d},{v}")).code == "too_coarse"
    assert (
        refusal(text(tide("2001")), text(tide("2003-01-01 12:00", freq="D"))).code == "too_coarse"
    )
    assert "--time-column" in refusal(text(tide(), row="{t:%Y-%m-%d},{v}"))


@given(st.lists(st.tuples(st.integers(0, 99), st.integers(1, 60)), max_size=4), st.randoms())
def test_overlapping_files_in_any_order(tide, text, read, same, spans, random):
    series = tide(periods=100)
    parts = [series.sample(frac=1, random_state=1), *(series[a : a + n] for a, n in spans)]
    random.shuffle(parts)
    same(read(*map(text, parts)), series)


def test_equal_levels_at_different_times_all_stay(tide, text, read, same):
    constant = tide().assign(level=1.5)
    same(read(text(constant)), constant)


def test_conflicts_become_gaps(tide, text, read, refusal, same):
    series = tide()
    repeats = series[5:8].assign(level=series["level"][5:8] + np.array([1e-7, 0.2, np.nan]))
    record = read(text(series), text(repeats))
    same(record, series.drop(6))
    assert "2003-01-01T06:00" in said(record.notes, "conflicting_levels")
    assert refusal(text(series), text(shifted(series, 1))).code == "conflicting_levels"
