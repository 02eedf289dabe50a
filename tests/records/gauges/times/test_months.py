"""Dates with month names, and the order of day and two-digit year."""

import subprocess
import sys

import pandas as pd
import pytest
from support.notes import codes, counted

from surgemax.common.messages import Weight


@pytest.mark.parametrize(
    ("day", "spelled", "encoding"),
    [
        ("2003-01-15", "15-gen-2003", "utf-8"),
        ("2003-05-15", "15 mei 2003", "utf-8"),
        ("2003-10-15", "15 de outubro de 2003", "utf-8"),
        ("2003-11-15", "15. marraskuuta 2003", "utf-8"),
        ("2003-09-15", "2003. szept. 15.", "utf-8"),
        ("2003-01-15", "15 января 2003 г.", "utf-8"),
        ("2003-07-15", "15 ΙΟΥΛ 2003", "utf-8"),
        ("2003-05-15", "15 MAYIS 2003", "utf-8"),
        ("2003-01-15", "15 Jänner 2003", "cp1252"),
        ("2003-10-15", "15-paź-2003", "cp1250"),
        ("2003-10-15", "15. října 2003", "cp1250"),
    ],
)
def test_a_month_name(day, spelled, encoding, tide, text, read, same):
    series = tide(day, 24)
    same(read(text(series, "time;level", spelled + " {t:%H:%M};{v}").encode(encoding)), series)


@pytest.mark.parametrize(
    ("names", "start"),
    [
        (("listopad", "studeni"), "2003-10-30"),
        (("listopad", "prosinec"), "2003-11-29"),
        (("lip", "sie"), "2003-07-30"),
        (("lip", "srp"), "2003-06-29"),
        (("lok", "mar"), "2003-10-30"),
    ],
)
def test_the_other_months_show_the_language(names, start, tide, read, same):
    series = tide(start, 96)
    rows = [f"{t.day} {names[t.day < 9]} {t:%Y %H:%M};{v}\n" for t, v in series.to_numpy()]
    same(read("".join(rows)), series)


@pytest.mark.parametrize("name", ["listopad", "lip", "srp"])
def test_a_name_of_two_months_is_refused(name, tide, text, refusal):
    message = refusal(text(tide(), "time;level", f"{{t:%d}} {name} {{t:%Y %H:%M}};{{v}}"))
    assert f"{name!r} is month" in message
    assert "Croatian" in message


def test_an_unknown_name_is_placed(tide, text, refusal):
    content = text(tide(), "time;level", "{t:%d}-gen-{t:%Y %H:%M};{v}")
    assert "line 26" in refusal(content.replace("02-gen", "02-xyz", 1))


@pytest.mark.parametrize("form", ["%d-%b-%y", "%y-%b-%d", "%d/%m/%y"])
def test_consecutive_days_tell_the_day_from_a_short_year(form, tide, text, read, same):
    series = tide("2005-01-01")
    same(read(text(series, row=f"{{t:{form} %H:%M}},{{v}}")), series)


def test_too_few_days_do_not(tide, text, refusal):
    assert "--date-order" in refusal(text(tide("2005", 48), row="{t:%d-%b-%y %H:%M},{v}"))


def test_a_midnight_under_the_date_before_is_a_doubt(tide, text, read):
    series = tide("2003-01-01 01:00", 72)
    assert "early_midnight" not in codes(read(text(series[::-1])).notes)
    series.loc[series["time"].dt.hour == 0, "time"] -= pd.Timedelta("1D")
    [doubt] = [note for note in read(text(series)).notes if note.weight == Weight.REVIEW]
    assert counted([doubt], "early_midnight") == [3]
    assert "line 25" in doubt


@pytest.mark.parametrize(("head", "between"), [("time,level", " "), ("date,time,level", ",")])
@pytest.mark.parametrize("hour", [2, 13, 23])
@pytest.mark.parametrize("direction", [1, -1])
def test_a_lost_hour_is_a_doubt_and_a_bare_midnight_is_none(
    head, between, hour, direction, tide, text, read
):
    def doubts(content):
        return [note for note in read(content).notes if note.weight == Weight.REVIEW]

    series, row = tide(periods=96).drop(24)[::direction], f"{{t:%Y-%m-%d{between}%H:%M}},{{v}}"
    whole = text(series, head, row).replace(f"{between}00:00", between.strip())
    assert doubts(whole) == doubts(whole + whole.partition("\n")[2]) == []
    stamp = f"2003-01-02{between}{hour:02}:00"
    [doubt] = doubts(whole.replace(stamp, f"2003-01-02{between.strip()}"))
    assert counted([doubt], "lost_hour") == [1]
    assert f"line {len(whole.partition(stamp)[0].splitlines()) + 1})" in doubt


def test_english_names_load_no_language_tables(tmp_path, tide, text):
    (tmp_path / "f").write_text(text(tide(), row="{t:%d %b %Y %H:%M},{v}") + "Total,400\n")
    code = "import sys, surgemax; surgemax.read(sys.argv[1]); sys.exit('babel' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, tmp_path / "f"]).returncode == 0
