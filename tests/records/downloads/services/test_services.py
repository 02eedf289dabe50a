"""What is particular to each service."""

import math
from pathlib import Path

import numpy as np
import pytest
from support.notes import refused
from support.service_cases import RECORDS, sparse_tide

from surgemax.common.errors import SurgemaxError
from surgemax.records.downloads.client import Reply
from surgemax.records.downloads.failures import PassingError, RequestError
from surgemax.records.downloads.services import chs, gesla, noaa, uhslc
from surgemax.records.downloads.site import Site, make_site

ERDDAP_HEAD = b"time,sea_level,flag1,flag2\nUTC,m,,\n"


@pytest.mark.parametrize("trouble", ["absent", "503", (404, "unknown datasetID")])
def test_gesla_falls_back_to_the_file_and_stays_there(services, download, trouble):
    series = sparse_tide(2001, 2012)
    services.add("gesla", RECORDS["gesla"], *series, "Île", on_erddap=trouble != "absent")
    if trouble != "absent":
        services.inject(trouble, "erddap", after=1, times=math.inf)
    result = download("gesla", (2001, 2012))
    assert [Path(file).suffix for file in result.files] == [".txt"]
    assert (result.name, result.longitude) == ("Île", -66.0)
    assert "file link" in result.notes[0]
    services.log.clear()
    assert download("gesla", (2001, 2012)) == result
    assert services.log == []


def test_gesla_does_without_a_position_and_asks_again_when_online_anyway(services, download):
    services.add("gesla", RECORDS["gesla"], *sparse_tide(2001, 2012))
    services.inject((400, "Unrecognized variable"), containing="latitude")
    result = download("gesla", (2001, 2002))
    assert result.files and result.latitude is None
    services.log.clear()
    assert download("gesla", (2001, 2002)) == result
    assert services.log == []
    assert download("gesla", (2001, 2012)).latitude == 45.0


@pytest.mark.parametrize("service", ["gesla", "noaa"])
def test_gaps_are_named_and_remembered(services, download, service):
    times, levels = sparse_tide(2001, 2004)
    levels[times.astype("datetime64[Y]") == np.datetime64("2002")] = np.nan
    services.add(service, RECORDS[service], times, levels)
    assert download(service, (2001, 2005)).notes == ["The service has no levels in 2002, 2005."]
    result = download(service, (1999, 2010))
    assert "only 3 of the 12 requested years (2001, 2003-2004)" in result.notes[0]
    assert download(service, (1999, 2010), offline=True) == result


@pytest.mark.parametrize("service", RECORDS)
def test_no_years_means_all(services, download, service, set_date):
    # An early present keeps NOAA's walk back to 1850 short.
    first, last = (2019, 2020) if service == "chs" else (1854, 1861)
    set_date(last + 1, 1, 2)
    services.add(service, RECORDS[service], *sparse_tide(first, last))
    assert download(service, None).files == download(service, (first, last)).files


def test_chs_stops_early_and_points_to_gesla(services, download):
    services.add("chs", "65", *sparse_tide(2020, 2021))
    with refused("too_few_years", r" 2 .* 81 .*gesla.*\[2020, 2021\]"):
        download("chs", (1941, 2021), "65")
    assert (
        min(request.target.partition("from=")[2][:7] for request in services.log[1:]) == "2018-01"
    )
    assert "recent years only" in download("chs", (2019, 2021), offline=True).notes[0]


def test_chs_follows_a_record_older_than_expected(services, download):
    services.add("chs", "65", *sparse_tide(2016, 2017))
    assert len(download("chs", (2016, 2017)).files) == 24


def test_levels_that_the_service_drops_stay_in_use(services, download, set_date):
    services.add("chs", "65", *sparse_tide(2022, 2022))
    set_date(2022, 12, 31)
    first = download("chs", (2022, 2022))
    services.add("chs", "65", *sparse_tide(2025, 2025))
    set_date(2030, 1, 1)
    later = download("chs", (2022, 2022))
    assert later.sources == first.sources
    assert "as it stood on 2022-12-31" in later.notes[0]


@pytest.mark.parametrize("on_erddap", [True, False])
def test_gesla_names_lose_their_underscores(services, download, on_erddap):
    series = sparse_tide(2001, 2002)
    services.add("gesla", RECORDS["gesla"], *series, "Port_Aux_Basques", on_erddap=on_erddap)
    assert download("gesla", (2001, 2002)).name == "Port Aux Basques"


def test_a_404_from_chs_is_one_empty_month(services, download):
    services.add("chs", "65", *sparse_tide(2020, 2020))
    services.inject((404, "{}"), containing="from=2020-03", times=math.inf)
    result = download("chs", (2020, 2020))
    assert len(result.files) == 11
    assert result.notes == ["The service has no levels in 2020-03."]


def test_false_gaps_do_not_end_the_walk_back_through_chs(services, download):
    services.add("chs", "65", *sparse_tide(2017, 2019))
    services.inject("no_data", containing="from=2018", times=12)
    assert len(download("chs", (2017, 2019)).files) == 36


def test_uhslc_finds_the_ocean_of_a_research_record(services, download):
    services.add("uhslc", "7b", *sparse_tide(2001, 2002), "Malakal", 7.33, 134.46, ocean="pacific")
    result = download("uhslc", (2001, 2002), "007B")
    assert result.sources[0]["address"].endswith("/rqds/pacific/hourly/h007b.csv")
    assert (result.name, result.longitude) == ("Malakal", 134.46)


def test_noaa_complaint_at_status_200_is_no_gap(services, download):
    services.inject((200, '{"error": {"message": "The Datum is wrong."}}'))
    with pytest.raises(SurgemaxError, match="The Datum is wrong"):
        download("noaa", (2020, 2020))
    assert len(services.log) == 1


@pytest.mark.parametrize(
    ("inspect", "body"),
    [
        (gesla.inspect_erddap, ERDDAP_HEAD),
        (gesla.inspect_erddap, ERDDAP_HEAD + b"2020-01-01T00:00:00Z,1.2,1,"),
        (gesla.inspect_erddap, ERDDAP_HEAD + b"2020-01-01T00:00:00Z,1.2,1,1\nError {\n"),
        (gesla.inspect_erddap, ERDDAP_HEAD.replace(b",m,", b",mm,") + b"2020-01-01T00Z,1,1,1\n"),
        (gesla.inspect_file, b"# SITE NAME A\n2020/01/01 00:00:00 1.2"),
        (uhslc.inspect_file, b"2020,1,1,0,1234\n2020,1,1,1,12"),
        (chs.inspect_levels, b'{"status": "busy"}'),
        (chs.inspect_levels, b'[{"eventDate": "2020-01-01T00:00:00Z", "value": 1}'),
    ],
)
def test_broken_bodies_are_refused_even_if_the_transfer_was_whole(inspect, body):
    with pytest.raises(PassingError):
        inspect(Reply(200, body))


def test_missing_and_flagged_rows_do_not_make_a_year():
    rows = ["2001-01-01T00:00:00Z,NaN,5,0", "2002-01-01T00:00:00Z,5.8,3,0"]
    rows += ["2003-12-31T23:59:59Z,1.0,1,1", "2004-01-01T01:00:00Z,-0.5,0,1", ""]
    assert gesla.inspect_erddap(Reply(200, ERDDAP_HEAD + "\r\n".join(rows).encode())) == {2004}


def test_an_impossible_position_is_left_out():
    assert make_site(" A ", "NaN", 3) == make_site("A", 91, 0) == Site("A")


def test_recorded_replies(reference):
    def reply(name):
        return Reply(200, (reference / "formats" / name).read_bytes())

    assert chs.inspect_levels(reply("iwls_wlo_hourly_2rows.json")) == {2022}
    assert noaa.inspect_levels("9414290", reply("noaa_hourly_height.json")) == {2026}
    assert noaa.inspect_levels("9414290", reply("noaa_no_data_http200.json")) is None
    with pytest.raises(RequestError, match="Datum"):
        noaa.inspect_levels("9414290", reply("noaa_datum_error_http200.json"))
    with refused("other_station"):
        noaa.inspect_levels("8454000", reply("noaa_hourly_height.json"))
    assert max(uhslc.inspect_file(reply("h241a_MiamiFL.csv"))) == 1992
    castletownsend = reply("castletownsend-835a-ireland-uhslc")
    assert gesla.inspect_file(castletownsend) == {2004, 2005}
    assert gesla.site_from_header(castletownsend.body) == Site("Castletownsend", 51.5333, -9.1833)
