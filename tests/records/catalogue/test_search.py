import io
import shlex

import pandas as pd
import pytest
import yaml
from support.services import Services

import surgemax
from surgemax.cli.main import main
from surgemax.config.station import Station
from surgemax.records.downloads.fetch import download_record
from surgemax.records.downloads.settings import DownloadSettings, normalise_record


@pytest.mark.parametrize(
    ("text", "record"),
    [
        ("SAINT JOHN", "saint_john-65-can-meds"),
        ("st. john canada", "saint_john-65-can-meds"),
        ("Tromsø", "tromso-tos-nor-nhs"),
        ("Ålesund", "alesund-aes-nor-nhs"),
        ("Providnece", "8454000"),
        ("8454000", "8454000"),
        ("port aux basque", "273"),
        ("halifax-490-can-meds", "halifax-490-can-meds"),
    ],
)
def test_case_accents_and_slips_are_forgiven(text, record):
    assert surgemax.find(text)["record"][0] == record


def test_the_nearest_come_first_on_either_side_of_the_date_line():
    found = surgemax.find(near=(44.6, -63.6), limit=None)
    assert found["name"][0] == "Halifax" and found["distance_km"].is_monotonic_increasing
    assert found["distance_km"][0] == pytest.approx(0.067 * 111.2, abs=0.3)
    assert surgemax.find(near=(-8.5, -179.9))["name"][0].startswith("Funafuti")
    assert surgemax.find("Venice", near=(29, -89))["country"][0] == "United States"
    for gauge in found.itertuples():
        assert normalise_record(gauge.service, gauge.record) == gauge.record


def test_the_command_gives_lines_that_work(capsys):
    assert main(["find", "--near", "44.6", "-63.6"]) == 0
    *_, command, _, line = capsys.readouterr().out.splitlines()
    station = Station(**yaml.safe_load(line)[0])
    assert shlex.split(command)[-3::2] == [station.service, station.record] == ["uhslc", "275"]
    assert main(["find", "Halifax", "--csv"]) == 0
    table = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert list(table)[:5] == ["service", "record", "name", "latitude", "longitude"]
    for words, said in (
        ([], "Give a name"),
        (["xyzzy"], "--near"),
        (["--near", "163", "44"], "north"),
    ):
        assert main(["find", *words]) == 1 and said in capsys.readouterr().err


def test_an_id_outside_the_list_is_tried_and_near_ones_are_suggested_if_it_fails(tmp_path):
    times = pd.Series(pd.date_range("2020-01-01", periods=100, freq="h"))
    with Services() as services:
        services.add("noaa", "8454001", times, times.dt.hour / 10)
        rest = (2020, 2020), tmp_path, DownloadSettings(**services.settings()), print
        assert download_record("noaa", "8454001", *rest).files
        with pytest.raises(
            surgemax.SurgemaxError, match=r"has saint_john-65-can-meds \(Saint John"
        ):
            download_record("gesla", "saint_jon-65-can-meds", *rest)
