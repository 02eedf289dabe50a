"""GESLA: five years at a time from UHSLC's ERDDAP, or else the record's whole file."""

import csv
import re
from datetime import timedelta
from urllib.parse import quote

from surgemax.records.downloads.bodies import require_final_newline, require_rows, years_matching
from surgemax.records.downloads.client import Reply, require_success
from surgemax.records.downloads.collector import Collector, ReplyKind
from surgemax.records.downloads.failures import (
    NotFoundError,
    OfflineError,
    PassingError,
    RequestError,
    excerpt,
)
from surgemax.records.downloads.pacing import RateLimit
from surgemax.records.downloads.services.provider import Provider
from surgemax.records.downloads.services.uhslc import UHSLC_LIMIT
from surgemax.records.downloads.settings import DownloadSettings
from surgemax.records.downloads.site import Site, make_site
from surgemax.records.downloads.store import Piece
from surgemax.records.downloads.windows import Window, Years, period_of, windows_newest_first

# About 15 files in a few minutes are followed by a block of some 10 minutes.
_FILE_LIMIT = RateLimit("gesla-files", spacing=30.0, penalty=150.0)
_MONTHS = 60  # at up to 4 s a year, well inside the gateway's 60 s
_RELEASE_DELAY = timedelta(days=730)
_JITTER = timedelta(minutes=1)  # ERDDAP may stamp midnight as 23:59:59
_FILE_KEY = "whole"
_COLUMNS = "time,sea_level,flag1,flag2"
_SITE_COLUMNS = "station_name,latitude,longitude"


def collect(collector: Collector, record: str, years: Years | None) -> tuple[list[Piece], Site]:
    """Use one route for the whole record, so that two releases are never mixed."""
    period = period_of(years, collector.now)
    if collector.store.intact(_FILE_KEY):
        return _from_file(collector, record, period)
    try:
        return _from_erddap(collector, record, period)
    except RequestError as error:
        erddap_error = error
    collector.progress(f"trying GESLA's file link, because {erddap_error}")
    collector.forget_gaps()
    collector.notes.clear()
    try:
        return _from_file(collector, record, period)
    except RequestError as error:
        raise _both_failed(erddap_error, error) from error


def _both_failed(erddap: RequestError, file: RequestError) -> RequestError:
    if isinstance(erddap, OfflineError) and isinstance(file, OfflineError):
        return OfflineError(f"neither the file link nor ERDDAP answers: {erddap}")
    advice = ". Check the spelling of `record`" if isinstance(file, NotFoundError) else ""
    return RequestError(
        f"both routes failed. ERDDAP: {erddap}. File link: {file}{advice}", code=erddap.code
    )


def _from_erddap(collector: Collector, record: str, period: Window) -> tuple[list[Piece], Site]:
    base = f"{collector.settings.gesla_erddap_url}.csv"
    which = f"record_id=%22{quote(record, safe='')}%22"

    def address_of(window: Window) -> str:
        start, end = (f"{edge - _JITTER:%Y-%m-%dT%H:%M:%SZ}" for edge in (window.start, window.end))
        return f"{base}?{_COLUMNS}&{which}&time%3E={start}&time%3C{end}"

    windows = windows_newest_first(period, _MONTHS, collector.now)
    source = ReplyKind(UHSLC_LIMIT, ".csv", inspect_erddap, _RELEASE_DELAY)
    pieces = [piece for _, piece in collector.windows(source, windows, period, address_of)]
    if not collector.store.knows_record:
        raise NotFoundError("it has no rows for this record in these years")
    site = collector.optional_site(
        ReplyKind(UHSLC_LIMIT, ".csv", _inspect_site),
        f"{base}?{_SITE_COLUMNS}&{which}&distinct()",
        _site_from_erddap,
    )
    return pieces, site


def _from_file(collector: Collector, record: str, period: Window) -> tuple[list[Piece], Site]:
    source = ReplyKind(_FILE_LIMIT, ".txt", inspect_file, _RELEASE_DELAY)
    address = _file_address(record, collector.settings)
    piece = collector.piece(source, _FILE_KEY, [address], period.end, "the whole file")
    collector.notes.append("The record came from GESLA's file link, as ERDDAP did not supply it.")
    with collector.store.path(piece).open("rb") as stream:
        return [piece], site_from_header(stream.read(20_000))


def _file_address(record: str, settings: DownloadSettings) -> str:
    return f"{settings.gesla_file_url}/{quote(record, safe='')}"


def inspect_erddap(reply: Reply) -> set[int] | None:
    """Return the years with usable levels, or None for an empty window."""
    if reply.status == 404 and b"no matching results" in reply.body:
        return None
    require_success(reply)
    head = re.match(_COLUMNS.encode() + rb"\r?\nUTC,(?:m|meters|metres),.*\n", reply.body)
    if not head:
        raise PassingError(f"the reply is not a table in metres: {excerpt(reply.body)}")
    rows = reply.body[head.end() :]
    require_rows(rows, rb"\d{4}-\d\d-\d\dT[\d:.]+Z,[-+.\w]*,[-.\w]*,[-.\w]*")
    require_final_newline(rows)
    # A stamp just short of New Year is the next year's first hour.
    return years_matching(rows, rb"(\d{4})-(?!12-31T23:59)[^,]+,(?!-99\.99)-?\d[^,]*,[^,]*,(?!0)")


def inspect_file(reply: Reply) -> set[int]:
    """Return the years with usable levels in a whole GESLA file."""
    require_success(reply)
    head = re.match(rb"(?:\xef\xbb\xbf)?(?:#.*\n)+", reply.body)
    if not head:
        raise PassingError(f"the reply is not a GESLA file: {excerpt(reply.body)}")
    rows = reply.body[head.end() :]
    require_rows(rows, rb"#.*|\d{4}/\d\d/\d\d[ \t]+[\d:]+[ \t]+\S+[ \t]+\d+[ \t]+\d")
    return years_matching(rows, rb"(\d{4})/\S+\s+\S+\s+(?!-99\.99)\S+\s+\d+\s+1")


def site_from_header(start_of_file: bytes) -> Site:
    """Return the name and position in a GESLA header."""

    def field(key: bytes) -> str | None:
        line = re.search(rb"(?m)^# *" + key + rb"[ \t]+(.*)", start_of_file)
        return _decode(line[1]) if line else None

    return _site(field(b"SITE NAME"), field(b"LATITUDE"), field(b"LONGITUDE"))


def _inspect_site(reply: Reply) -> set[int]:
    require_success(reply)
    if not reply.body.startswith(_SITE_COLUMNS.encode()):
        raise PassingError(f"the reply is not a table: {excerpt(reply.body)}")
    require_final_newline(reply.body)
    return set()


def _site_from_erddap(body: bytes) -> Site:
    rows = list(csv.reader(_decode(body).splitlines()))[2:]  # after the names and the units
    return _site(*rows[0]) if len(rows) == 1 and len(rows[0]) == 3 else Site()


def _site(name: str | None, latitude: str | None, longitude: str | None) -> Site:
    return make_site(name and name.replace("_", " "), latitude, longitude)  # "Saint_John"


def _decode(text: bytes) -> str:
    try:
        return text.decode("utf-8")
    except UnicodeDecodeError:
        return text.decode("latin-1")


def _by_hand(record: str, settings: DownloadSettings) -> str:
    return f"save {_file_address(record, settings)} (also in the archive at https://gesla.org)"


GESLA = Provider(
    collect=collect,
    by_hand=_by_hand,
    terms="Free for research, with citation. The contributor's terms also apply: for Canadian "
    "(MEDS) records, credit the Canadian Hydrographic Service, Fisheries and Oceans Canada, whose "
    "licence rules out commercial products and navigation.",
    citation="GESLA (Global Extreme Sea Level Analysis): Haigh et al. (2023) and "
    "Woodworth et al. (2017).",
)
