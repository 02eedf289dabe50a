"""A false "no data" must never become a gap."""

import json
import math
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.notes import refused
from support.service_cases import LEVEL_REQUESTS, RECORDS, sparse_tide

from surgemax.records.downloads.confirmation import confirm_empty

# service: years, their number of windows, one window, and part of that window's address
CASES = {
    "noaa": ((2019, 2021), 6, "2020-01 to 2020-06", "begin_date=20200101"),
    "gesla": ((1990, 2019), 6, "2000-01 to 2004-12", "%3E=1999-12"),
    "chs": ((2020, 2020), 6, "2020-03", "from=2020-03"),
}


class Case:
    def __init__(self, name, services, download, folder):
        self.name, self.services, self._download = name, services, download
        self.years, self.windows, self.gap, self.address = CASES[name]
        self.sidecars = folder / name / RECORDS[name] / "sources"
        self.serve()

    def serve(self, with_gap=False):
        times, levels = sparse_tide(*self.years)
        months = times.astype("datetime64[M]")
        in_gap = (months >= np.datetime64(self.gap[:7])) & (months <= np.datetime64(self.gap[-7:]))
        served = ~(in_gap & with_gap)
        self.services.add(self.name, RECORDS[self.name], times[served], levels[served])

    def download(self, **how):
        return self._download(self.name, self.years, **how)

    def go_down(self, **when):
        return self.services.inject("no_data", *LEVEL_REQUESTS[self.name], **when)

    def store_gap_as_first_released(self):
        self.serve(with_gap=True)
        self.download()
        for path in self.sidecars.iterdir():
            fields = json.loads(path.read_text())
            del fields["confirmed"]
            path.write_text(json.dumps(fields))


@pytest.fixture(params=CASES)
def case(request, services, download, tmp_path, set_date):
    if request.param == "chs":
        set_date(2020, 6, 30)
    return Case(request.param, services, download, tmp_path)


@pytest.mark.parametrize(("after", "times"), [(2, 1), (0, 7), (1, 8), (5, 3)])
def test_a_short_outage_loses_nothing(case, after, times):
    fault = case.go_down(after=after, times=times)
    result = case.download()
    assert fault.reached.is_set()
    assert (len(result.files), result.notes, result.unconfirmed) == (case.windows, [], False)


def test_a_lasting_outage_is_an_error_and_the_rerun_completes(case, services):
    case.go_down(after=1, times=math.inf)
    services.inject("503", "gesla_file", times=math.inf)
    with refused("outage"):
        case.download()
    with refused("offline"):
        case.download(offline=True)
    services.clear_faults()
    assert len(case.download().files) == case.windows


def test_an_erddap_outage_leads_to_the_whole_file(services, download, tmp_path):
    case = Case("gesla", services, download, tmp_path)
    case.go_down(after=1, times=math.inf)
    result = case.download()
    assert result.notes == ["The record came from GESLA's file link, as ERDDAP did not supply it."]
    assert not result.unconfirmed


def test_a_real_gap_is_asked_about_twice_and_named(case, services):
    case.serve(with_gap=True)
    result = case.download()
    named = "2000-2004" if case.name == "gesla" else case.gap
    assert result.notes == [f"The service has no levels in {named}."]
    assert not result.unconfirmed
    assert sum(case.address in request.target for request in services.log) == 2
    services.log.clear()
    assert case.download() == case.download(offline=True) == result
    assert services.log == []


def test_without_years_the_empty_windows_are_named_too(services, download, set_date):
    set_date(1856, 3, 1)
    services.add("noaa", RECORDS["noaa"], *sparse_tide(1853, 1854))
    assert download("noaa", None).notes == [
        "The service has no levels in 1850-01 to 1852-12, 1855-01 to 1856-06."
    ]


@pytest.mark.parametrize("is_real", [False, True])
def test_a_gap_stored_by_the_first_release_is_asked_about_again(case, is_real):
    case.store_gap_as_first_released()
    case.serve(with_gap=is_real)
    result = case.download()
    assert (len(result.files), result.unconfirmed) == (case.windows - is_real, False)
    assert case.download(offline=True) == result


@pytest.mark.parametrize("trouble", ["offline", "no_data", "503"])
def test_a_stored_gap_that_cannot_be_confirmed_gets_a_note(case, services, trouble):
    case.store_gap_as_first_released()
    if trouble != "offline":
        services.inject(trouble, times=math.inf)
    result = case.download(offline=trouble == "offline")
    assert (len(result.files), result.unconfirmed) == (case.windows - 1, True)
    assert f"no levels for {case.gap}, but this could not be confirmed" in result.notes[-1]
    services.clear_faults()
    assert not case.download().unconfirmed


def test_a_broken_service_is_not_asked_about_every_stored_gap(services, download, tmp_path):
    services.add("noaa", RECORDS["noaa"], *sparse_tide(2020, 2020))
    download("noaa", (2015, 2020))
    for path in tmp_path.rglob("sources/*.json"):
        path.write_text(path.read_text().replace('"confirmed": true', '"confirmed": false'))
    services.log.clear()
    services.inject("503", times=math.inf)
    assert download("noaa", (2015, 2020), retries=0).unconfirmed
    assert len(services.log) == 2


@pytest.mark.parametrize("by_first_release", [False, True])
def test_an_outage_does_not_make_a_part_of_a_window_final(
    services, download, set_date, tmp_path, by_first_release
):
    times, levels = sparse_tide(2020, 2020)
    services.add("noaa", RECORDS["noaa"], times[:50], levels[:50])
    set_date(2020, 8, 1)
    download("noaa", (2020, 2020))
    services.add("noaa", RECORDS["noaa"], times, levels)
    set_date(2024, 1, 1)
    if by_first_release:
        for path in tmp_path.rglob("sources/*.json"):
            path.write_text(path.read_text().replace('"checked": "2020', '"checked": "2023'))
    else:
        services.inject("no_data", times=math.inf)
        assert "as it stood on 2020-08-01" in download("noaa", (2020, 2020)).notes[0]
        services.clear_faults()
    later = download("noaa", (2020, 2020))
    shutil.rmtree(tmp_path / "noaa")
    assert later == download("noaa", (2020, 2020))


@given(st.lists(st.booleans(), max_size=60), st.integers(0, 70), st.integers(1, 70))
def test_no_single_outage_confirms_a_window_that_has_levels(is_empty, start, length):
    requests = iter(range(10_000))

    def is_down():
        return start <= next(requests) < start + length

    confirmed = confirm_empty(
        range(len(is_empty)),
        ["witness"],
        lambda window: is_down() or is_empty[window],
        lambda window: not is_down(),
        retries=100,
        back_off=lambda attempt: None,
    )
    assert list(confirmed) == [window for window, empty in enumerate(is_empty) if empty]


def test_an_outage_that_begins_during_the_second_asking_is_seen(case):
    case.services.inject("no_data", containing=case.address)
    case.go_down(after=case.windows, times=2)  # the other windows and the opening check pass
    assert len(case.download().files) == case.windows
