import io
import json
import shlex
from dataclasses import asdict

import pandas as pd
import pytest
import yaml
from support.services import Services

import surgemax
from surgemax.cli.main import main
from surgemax.common.messages import Weight, as_message
from surgemax.config.station import Station
from surgemax.records.downloads.fetch import download_record
from surgemax.records.downloads.settings import DownloadSettings, normalise_record
from surgemax.records.gauges.options import ReadOptions
from surgemax.station.as_read.reading import from_download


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


@pytest.mark.parametrize(
    ("text", "north", "east"),
    [
        ("Miami Florida", 25.8, -80.1),
        ("Dover England", 51.1, 1.3),
        ("Dover, Kent", 51.1, 1.3),
        ("Portland Maine", 43.7, -70.2),
        ("Portland Victoria", -38.3, 141.6),
        ("Newport Wales", 51.5, -3.0),
        ("Newport, RI, USA", 41.5, -71.3),
        ("Halifax Nova Scotia", 44.7, -63.6),
    ],
)
def test_a_state_or_a_part_of_a_country_tells_towns_apart(text, north, east):
    first = surgemax.find(text).iloc[0]
    assert (first["latitude"], first["longitude"]) == pytest.approx((north, east), abs=0.2)


def test_a_short_name_finds_the_whole_country():
    found, spelled = (surgemax.find(name, limit=None) for name in ("UK", "United Kingdom"))
    assert len(found) > 100 and set(found["record"]) == set(spelled["record"])


def test_wrong_and_withdrawn_records_are_found_only_by_their_id():
    offered = surgemax.find(near=(29.5, -91), limit=None).set_index("record")["note"]
    marshes = offered[offered.index.str.endswith("-crms")]
    assert max(marshes.index).startswith("crms0148") and marshes.str.len().all()
    assert not offered.index.str.endswith("-nld-rws").any()
    assert surgemax.find("Uddevalla")["record"].tolist() == ["uddevalla-udd-swe-cmems"]
    asked = surgemax.find("uddevalla-2541-swe-smhi").iloc[0]
    assert asked["record"] == "uddevalla-2541-swe-smhi" and asked["note"]


def test_a_wrong_record_in_a_config_is_a_reason_for_review(tmp_path):
    times = pd.Series(pd.date_range("2020-01-01", periods=100, freq="h"))
    record = "crms0479-crms0479-usa-crms"
    with Services() as services:
        services.add("gesla", record, times, times.dt.hour / 10)
        rest = (2020, 2020), tmp_path, DownloadSettings(**services.settings()), print
        stored = json.loads(json.dumps(asdict(download_record("gesla", record, *rest))))
        with pytest.raises(surgemax.SurgemaxError, match=r"4\.1.*vlissingen"):
            download_record("gesla", "vlissingen-vlissgn-nld-rws", *rest)
    notes = map(as_message, from_download(stored, "gesla", ReadOptions(), None).notes)
    about = [(note.code, note.weight) for note in notes if record in note[:60]]
    assert about == [("gesla_wrong_gauge", Weight.REVIEW)]
