"""What holds for every service."""

import hashlib
import json
import math
from dataclasses import asdict
from pathlib import Path

import pytest
from support.notes import refused
from support.service_cases import LEVEL_REQUESTS, RECORDS, sparse_tide

from surgemax.common.errors import SurgemaxError

YEARS = (2022, 2022)
FAULTS = ["429", "403", "503", "504", "html", "empty", "cut", "cut_unframed", "cut_gzip", "drop"]


@pytest.fixture(params=RECORDS)
def service(request, services):
    record = RECORDS[request.param]
    services.add(request.param, record, *sparse_tide(2019, 2023), "Baie d'Été, NB", 45.25, -66.06)
    return request.param


@pytest.fixture
def in_february(set_date):
    """Keeps a year at CHS to two requests."""
    set_date(2022, 2, 20)


def contents(result):
    return [Path(file).read_bytes() for file in result.files]


def test_a_download_tells_its_station_and_sources(service, services, download, tmp_path, messages):
    result = download(service, YEARS)
    assert (result.name, result.latitude, result.longitude) == ("Baie d'Été, NB", 45.25, -66.06)
    assert result.terms and result.citation and result.files and messages
    assert result.notes == []
    assert not result.unconfirmed
    datums = {"noaa": "station datum (STND)", "chs": "chart datum", "uhslc": "station zero"}
    assert result.datum == datums.get(service)
    assert json.loads(json.dumps(asdict(result))) == asdict(result)
    for file, source in zip(result.files, result.sources, strict=True):
        assert Path(file).parent == tmp_path / service / RECORDS[service]
        assert source["sha256"] == hashlib.sha256(Path(file).read_bytes()).hexdigest()
        assert source["retrieved"] == "2026-12-20T00:00:00Z"
        assert any(source["address"].endswith(request.target) for request in services.log)
    assert {request.status for request in services.log} == {200}


def test_a_rerun_years_later_asks_nothing(service, services, download, set_date):
    first = download(service, YEARS)
    services.log.clear()
    set_date(2040, 1, 1)
    assert download(service, YEARS) == first
    assert download(service, YEARS, offline=True) == first
    assert services.log == []


@pytest.mark.usefixtures("in_february")
@pytest.mark.parametrize("kind", FAULTS)
def test_a_passing_fault_leaves_no_trace(service, services, download, tmp_path, kind):
    fault = services.inject(kind, *LEVEL_REQUESTS[service])
    spoilt = download(service, YEARS)
    assert fault.reached.is_set()
    kept = contents(spoilt)
    (tmp_path / service).rename(tmp_path / "aside")
    assert kept == contents(download(service, YEARS))


@pytest.mark.parametrize("kind", ["html", "cut", "cut_gzip"])
def test_a_lasting_fault_keeps_nothing(service, services, download, tmp_path, kind):
    services.inject(kind, times=math.inf)
    with refused("bad_reply", r"(?s) 2 .*`files:"):
        download(service, YEARS, retries=1)
    assert not (tmp_path / service).exists()


def test_no_network_fails_without_waiting(service, download, monkeypatch):
    monkeypatch.setattr("time.sleep", lambda seconds: pytest.fail("waited"))
    with refused("offline", r"(?s)http.*`files:"):
        download(service, YEARS, offline=True)


@pytest.mark.usefixtures("in_february")
@pytest.mark.parametrize("damage", ["changed", "removed", "sidecar"])
def test_only_a_damaged_piece_is_fetched_again(service, services, download, damage):
    first = download(service, YEARS)
    whole = contents(first)
    file = Path(first.files[0])
    if damage == "changed":
        file.write_bytes(whole[0].replace(b"4", b"5"))
    elif damage == "removed":
        file.unlink()
    else:
        (file.parent / "sources" / f"{file.name.split('.')[0]}.json").write_text('{"form')
    services.log.clear()
    assert contents(download(service, YEARS)) == whole
    assert len(services.log) == 1


def test_a_longer_period_repeats_no_request(service, services, download):
    short = download(service, (2020, 2020))
    longer = download(service, (2019, 2021))
    targets = [request.target for request in services.log]
    assert len(targets) == len(set(targets))
    assert set(short.files) <= set(longer.files)
    assert longer.notes == []


@pytest.mark.usefixtures("in_february")
def test_a_wrong_id_is_not_remembered(service, services, download, tmp_path):
    wrong = {"gesla": "st_john-65-can-meds", "chs": "66", "noaa": "8454001", "uhslc": "276"}
    with pytest.raises(SurgemaxError, match="`record`"):
        download(service, YEARS, wrong[service])
    assert not (tmp_path / service).exists()
    services.add(service, wrong[service], *sparse_tide(*YEARS))
    assert download(service, YEARS, wrong[service]).files


def test_years_with_nothing_are_an_error(service, download):
    with pytest.raises(SurgemaxError, match=r"no levels in 2025|no rows"):
        download(service, (2025, 2025))


def test_the_present_is_refreshed_and_works_offline(service, services, download, set_date):
    times, levels = sparse_tide(2023, 2023)
    services.add(service, RECORDS[service], times[:10], levels[:10])
    set_date(2023, 2, 20)
    first = download(service, (2023, 2030))
    services.log.clear()
    assert download(service, (2023, 2030)) == first
    assert services.log == []

    set_date(2023, 9, 1)
    offline = download(service, (2023, 2030), offline=True)
    assert offline.files == first.files
    assert len(offline.notes) == 1
    assert "as it stood on 2023-02-20" in offline.notes[0]

    services.add(service, RECORDS[service], times[:60], levels[:60])
    later = download(service, (2023, 2030))
    assert later.notes == []
    assert len(b"".join(contents(later))) > 3 * len(b"".join(contents(first)))


@pytest.mark.parametrize("years", [(2023, 2020), (9019, 9020), (19, 23)])
def test_impossible_years_ask_nothing(services, download, years):
    with refused("bad_years", "`years"):
        download("noaa", years)
    assert services.log == []


def test_an_unusable_folder_is_explained(download, tmp_path):
    (tmp_path / ".locks").write_text("")
    with refused("folder_unusable", str(tmp_path)):
        download("noaa", YEARS)
