"""What a job may use, and which failures are a station's result."""

import json
from types import SimpleNamespace

import pytest

from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.pipeline.station_job import Declared, declared_settings, run_station_job

ACCOUNT = "results/stations/a/accounts/read.json"


class Wildcards(list):
    station = "a"


@pytest.fixture
def job(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("surgemax.pipeline.job.collect_seldom", lambda: None)
    params = SimpleNamespace(settings={"seed": 3})
    files = {"input": [], "output": [ACCOUNT], "log": ["log"]}
    return SimpleNamespace(rule="work", wildcards=Wildcards("a"), params=params, **files)


def raising(error):
    def work(job, folder):
        raise error

    return work


def test_a_job_can_use_only_the_files_and_settings_that_its_rule_names(job):
    assert str(Declared(job) / "accounts/read.json") == ACCOUNT
    with pytest.raises(LookupError):
        Declared(job) / "tide.parquet"
    assert declared_settings(job).seed == 3
    with pytest.raises(AttributeError):
        _ = declared_settings(job).return_periods


def test_bad_input_is_the_stations_result(job, tmp_path):
    run_station_job(job, raising(SurgemaxError("Bad.", code="bad")))
    assert json.loads((tmp_path / ACCOUNT).read_text())["code"] == "bad"


@pytest.mark.parametrize("error", [PassingError("No permission."), MemoryError()])
def test_a_fault_of_the_machine_stores_nothing_so_the_next_run_tries_again(job, tmp_path, error):
    with pytest.raises(SystemExit):
        run_station_job(job, raising(error))
    assert not (tmp_path / ACCOUNT).exists()
