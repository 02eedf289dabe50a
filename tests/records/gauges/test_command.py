"""`surgemax read`, and the light modules that the config and the Snakefile use."""

import argparse
import os
import subprocess
import sys
from datetime import datetime, timedelta

import pytest
from support.notes import refused

from surgemax.cli import read as command
from surgemax.cli.main import main
from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.options import ReadOptions, parse_timezone, parse_units
from surgemax.records.gauges.paths import expand_paths


def test_output(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("time,level\n2003-01-01 01:30,57\n2003-01-01 02:30,-0.0\n")
    assert main(["read", f"{tmp_path}/*.csv", "--timezone", "-03:30", "--units", "cm"]) == 0
    output = capsys.readouterr()
    assert output.out == "time,level\n2003-01-01T05:00:00Z,0.57\n2003-01-01T06:00:00Z,0.0\n"
    assert "centimetres" in output.err


def test_flags_become_options():
    parser = argparse.ArgumentParser()
    command.add_read_arguments(parser)
    flags = "f --date-order DMY --level-column 3 --missing-value -88 --missing-value -1e30"
    expected = ReadOptions(date_order="dmy", level_column="3", missing_values=(-88, -1e30))
    assert command.options_from(parser.parse_args(flags.split())) == expected


def test_closed_pipe_in_another_time_zone(tmp_path, tide, text):
    path = tmp_path / "long.csv"
    path.write_text(text(tide("2003-07-01", 20_000)))
    program = "import sys; from surgemax.cli.main import main; sys.exit(main())"
    with subprocess.Popen(
        [sys.executable, "-c", program, "read", path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"TZ": "America/New_York"},
    ) as process:
        process.stdout.readline()
        assert process.stdout.readline().startswith(b"2003-07-01T00:00:00Z,")
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert process.returncode == 0


def test_light_modules_load_no_numpy():
    program = "import sys, surgemax.cli.read; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    ("name", "hours"),
    [("utc", 0), ("EST", -5), ("CET", 1), ("-03:30", -3.5), ("UTC+1", 1), ("america/halifax", -3)],
)
def test_time_zones_in_july(name, hours):
    assert parse_timezone(name).utcoffset(datetime(2003, 7, 1)) == timedelta(hours=hours)


@pytest.mark.parametrize("name", ["", "local", "localtime", "+25", "America", "../UTC"])
def test_unknown_time_zones(name):
    with pytest.raises(SurgemaxError, match="--timezone"):
        parse_timezone(name)


def test_unit_spellings():
    assert list(map(parse_units, ["Feet", "meters", "millimètres", " cm"])) == [
        "ft",
        "m",
        "mm",
        "cm",
    ]


def test_expand_paths(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    plain, bracketed = tmp_path / "a1.csv", tmp_path / "a[1].csv"
    plain.touch()
    bracketed.touch()
    assert expand_paths([str(bracketed)]) == [bracketed]
    assert expand_paths([str(bracketed), "~/*.csv"]) == [plain, bracketed]
    with refused("no_file"):
        expand_paths([str(plain), "~/*.txt"])
    with refused("is_folder"):
        expand_paths(["~"])
