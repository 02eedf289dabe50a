import gzip
import socket
import sys
import threading
from email.utils import formatdate
from pathlib import Path

import pytest
from support.notes import refused
from support.service_cases import RECORDS, sparse_tide

from surgemax.records.downloads import client, reach
from surgemax.records.downloads.compression import unpack
from surgemax.records.downloads.failures import PassingError
from surgemax.records.downloads.pacing import remaining_pause, retry_after


@pytest.fixture
def pauses(services, monkeypatch):
    """The sleeps that a download asks for, none of which is taken."""
    services.add("noaa", RECORDS["noaa"], *sparse_tide(2020, 2020))
    asked = []
    monkeypatch.setattr("time.sleep", asked.append)
    monkeypatch.setattr("time.time", lambda: 1e9)
    return asked


def test_back_off_doubles(services, download, pauses):
    services.inject("503", times=3)
    download("noaa", (2020, 2020), wait_scale=1)
    assert [pause for pause in pauses if pause > 1] == [2, 4, 8]


def test_noaa_block_is_sat_out(services, download, pauses, messages):
    services.inject((403, "Forbidden"))
    download("noaa", (2020, 2020), wait_scale=1)
    assert max(pauses) == 150
    assert any("waiting 150 s" in message for message in messages)


@pytest.mark.parametrize("asked", ["400", formatdate(1e9 + 400, usegmt=True)])
def test_retry_after_is_obeyed(services, download, pauses, asked):
    services.headers["Retry-After"] = asked
    services.inject("503")
    download("noaa", (2020, 2020), wait_scale=1)
    assert max(pauses) == 400


@pytest.mark.parametrize(
    ("asked", "seconds"),
    [
        ("Sun, 06 Nov 1994 08:50:07 GMT", 30),
        ("Sunday, 06-Nov-94 08:50:07 GMT", 30),
        ("Sun Nov  6 08:50:07 1994", 30),
        ("Sun, 06 Nov 1994 08:00:00 GMT", 0),
        ("Mon, 07 Nov 1994 08:00:00 GMT", 900),
        ("Sun, 06 Nov 99999 08:00:00 GMT", 0),
        ("soon", 0),
    ],
)
def test_a_dated_retry_after_goes_by_the_clock_of_the_service(asked, seconds):
    assert retry_after({"Date": "Sun, 06 Nov 1994 08:49:37 GMT", "Retry-After": asked}) == seconds


def test_a_compressed_reply_is_kept_unpacked(services, download, pauses):
    services.gzip = True
    assert Path(download("noaa", (2020, 2020)).files[0]).read_bytes().startswith(b'{"metadata"')


def test_gzip_is_whole_only_with_its_last_byte():
    first, second = gzip.compress(b"1,2\n" * 50), gzip.compress(b"3,4\n")
    assert unpack(first + second, "gzip", 1000) == b"1,2\n" * 50 + b"3,4\n"
    for length in range(1, len(second)):
        with pytest.raises(PassingError):
            unpack(first + second[:length], "gzip", 1000)


@pytest.mark.parametrize(
    ("scheme", "remedy"), [("socks5h", "pip install PySocks"), ("ftp", "http://host:port")]
)
def test_an_unusable_proxy_is_named_at_once(
    services, download, pauses, monkeypatch, scheme, remedy
):
    monkeypatch.setitem(sys.modules, "socks", None)
    monkeypatch.delenv("no_proxy")
    monkeypatch.setenv("all_proxy", services.settings()["noaa_url"].replace("http", scheme))
    with refused("offline", remedy):
        download("noaa", (2020, 2020))
    assert pauses == services.log == []


@pytest.mark.parametrize("kind", ["hang", "stall"])
def test_silence_times_out(services, download, kind):
    services.inject(kind)
    with refused("no_answer", r"0\.05"):
        download("noaa", (2020, 2020), timeout=0.05, retries=0)


@pytest.mark.parametrize("packed", [False, True])
def test_an_oversized_reply_is_refused(services, download, pauses, monkeypatch, packed):
    services.gzip = packed
    monkeypatch.setattr(client, "LARGEST_REPLY", 1500)
    with refused("reply_too_large", "1,500"):
        download("noaa", (2020, 2020))


@pytest.mark.parametrize(("hangs", "reason"), [(False, "looked up"), (True, "no connection in")])
def test_a_failed_name_look_up_counts_as_no_network(monkeypatch, hangs, reason):
    release = threading.Event()

    def look_up(*arguments, **options):
        if hangs:
            release.wait()
        raise socket.gaierror

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    assert reason in reach.why_unreachable(("127.0.0.1", 80), 0.1 if hangs else 60)
    release.set()


def test_behind_a_proxy_the_proxy_is_what_must_be_reachable(monkeypatch):
    monkeypatch.setenv("https_proxy", "127.0.0.1:3128")
    assert reach.first_hop("https://tides.invalid/api") == ("127.0.0.1", 3128)


@pytest.mark.parametrize(
    ("stamp", "expected"), [("99 3", 2), ("10 3", 0), ("5000 3", 3), ("rubbish", 0)]
)
def test_remaining_pause(tmp_path, stamp, expected):
    (tmp_path / "stamp").write_text(stamp)
    assert remaining_pause(tmp_path / "stamp", now=100) == expected


@pytest.mark.parametrize(("service", "status"), [("chs", 429), ("noaa", 403)])
def test_the_stand_in_refuses_unpaced_requests(services, download, service, status):
    services.add(service, RECORDS[service], *sparse_tide(2020, 2020))
    services.wait_scale = 1000
    with refused("throttled", f" {status}"):
        download(service, (2020, 2020), wait_scale=0, retries=0)
