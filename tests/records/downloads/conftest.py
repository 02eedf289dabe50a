import os
from datetime import UTC, datetime

import pytest
from support.service_cases import RECORDS
from support.services import Services, offline_settings

from surgemax.records.downloads import fetch
from surgemax.records.downloads.settings import DownloadSettings


@pytest.fixture(autouse=True)
def set_date(monkeypatch):
    """Fix the downloader's calendar, and return a function that moves it."""

    def move(*date):
        monkeypatch.setattr(fetch, "utc_now", lambda: datetime(*date, tzinfo=UTC))

    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    move(2026, 12, 20)
    return move


@pytest.fixture
def services():
    with Services(wait_scale=0) as running:  # pacing has tests of its own
        yield running


@pytest.fixture
def messages():
    return []


@pytest.fixture
def download(services, tmp_path, messages):
    def run(service, years, record=None, offline=False, **overrides):
        make = offline_settings if offline else services.settings
        settings = DownloadSettings(**make(**overrides))
        record = record or RECORDS[service]
        return fetch.download_record(service, record, years, tmp_path, settings, messages.append)

    return run
