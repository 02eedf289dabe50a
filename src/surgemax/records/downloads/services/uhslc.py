"""University of Hawaii Sea Level Center: one CSV file holds a whole record."""

import json
from datetime import timedelta
from functools import partial

from surgemax.records.downloads.bodies import (
    parse_json,
    require_final_newline,
    require_rows,
    years_matching,
)
from surgemax.records.downloads.client import Reply, require_success
from surgemax.records.downloads.collector import Collector, ReplyKind
from surgemax.records.downloads.failures import NotFoundError
from surgemax.records.downloads.pacing import RateLimit
from surgemax.records.downloads.services.provider import Provider
from surgemax.records.downloads.settings import DownloadSettings
from surgemax.records.downloads.site import Site, make_site
from surgemax.records.downloads.store import Piece
from surgemax.records.downloads.windows import Years, period_of

# No limit is published. GESLA's ERDDAP is on the same host, and shares this one.
UHSLC_LIMIT = RateLimit("uhslc", spacing=1.0, penalty=60.0)
_OCEANS = ("atlantic", "pacific", "indian")
_FAST_DELAY = timedelta(days=180)
_RESEARCH_DELAY = timedelta(days=1095)


def collect(collector: Collector, record: str, years: Years | None) -> tuple[list[Piece], Site]:
    """Fetch the record's file, and its name and position from the catalogue."""
    base = collector.settings.uhslc_url
    is_fast = record.isdigit()
    folders = ["fast"] if is_fast else [f"rqds/{ocean}" for ocean in _OCEANS]
    addresses = [f"{base}/csv/{folder}/hourly/h{record}.csv" for folder in folders]
    source = ReplyKind(
        UHSLC_LIMIT, ".csv", inspect_file, _FAST_DELAY if is_fast else _RESEARCH_DELAY
    )
    until = period_of(years, collector.now).end
    try:
        piece = collector.piece(source, "whole", addresses, until, "the whole file")
    except NotFoundError as error:
        raise NotFoundError(
            f"UHSLC has no such file ({error}). Check `record`: a bare number is fast delivery, "
            "and a number with a version letter is research quality"
        ) from error
    site = collector.optional_site(
        ReplyKind(UHSLC_LIMIT, ".geojson", _inspect_catalogue),
        f"{base}/meta.geojson",
        partial(_site_from_catalogue, int(record[:3])),
    )
    return [piece], site


def inspect_file(reply: Reply) -> set[int]:
    """Return the years with usable levels."""
    require_success(reply)
    require_rows(reply.body, rb"\d{4}(?:, *\d{1,2}){3}, *-?\d+")
    require_final_newline(reply.body)
    return years_matching(reply.body, rb"(\d{4})(?:, *\d+){3},(?! *-32767)")


def _inspect_catalogue(reply: Reply) -> set[int]:
    require_success(reply)
    parse_json(reply)
    return set()


def _site_from_catalogue(number: int, body: bytes) -> Site:
    try:
        for feature in json.loads(body)["features"]:
            if str(feature["properties"].get("uhslc_id")).zfill(3) == f"{number:03}":
                longitude, latitude = feature["geometry"]["coordinates"][:2]
                return make_site(feature["properties"].get("name"), latitude, longitude)
    except (LookupError, TypeError, ValueError, AttributeError):
        pass  # the levels do not depend on the catalogue's layout
    return Site()


def _by_hand(record: str, settings: DownloadSettings) -> str:
    return f"save the hourly CSV file h{record}.csv from {settings.uhslc_url}/"


UHSLC = Provider(
    collect=collect,
    by_hand=_by_hand,
    terms="Free to use and redistribute, with citation. Some contributors add their own terms.",
    citation="University of Hawaii Sea Level Center: Caldwell et al. (2015), doi:10.7289/V5V40S7W.",
    datum="station zero",
)
