"""NOAA CO-OPS verified hourly heights, half a year at a time."""

import json
from datetime import timedelta
from functools import partial
from urllib.parse import urlencode

from surgemax.records.downloads.bodies import parse_json
from surgemax.records.downloads.client import Reply, require_success
from surgemax.records.downloads.collector import Collector, ReplyKind
from surgemax.records.downloads.failures import PassingError, RequestError, excerpt
from surgemax.records.downloads.pacing import RateLimit
from surgemax.records.downloads.services.provider import Provider
from surgemax.records.downloads.settings import DownloadSettings
from surgemax.records.downloads.site import Site, make_site
from surgemax.records.downloads.store import Piece
from surgemax.records.downloads.windows import Window, Years, period_of, windows_newest_first

_LIMIT = RateLimit("noaa", spacing=1.0, penalty=150.0, throttles_with_403=True)
_MONTHS = 6  # the limit is 365 days, which a leap year may break
_EARLIEST_YEAR = 1850
_VERIFYING_DELAY = timedelta(days=180)


def collect(collector: Collector, record: str, years: Years | None) -> tuple[list[Piece], Site]:
    """Ask for every half-year: records have gaps of decades, so no gap marks their start."""
    period = period_of(years, collector.now, _EARLIEST_YEAR)
    windows = windows_newest_first(period, _MONTHS, collector.now)
    source = ReplyKind(_LIMIT, ".json", partial(inspect_levels, record), _VERIFYING_DELAY)
    address_of = partial(_address, collector.settings.noaa_url, record)
    pieces = [piece for _, piece in collector.windows(source, windows, period, address_of)]
    newest = next((piece for piece in pieces if piece.file), None)
    if newest is None:
        return pieces, Site()
    station = json.loads(collector.store.path(newest).read_bytes())["metadata"]
    return pieces, make_site(station.get("name"), station.get("lat"), station.get("lon"))


def _address(base: str, record: str, window: Window) -> str:
    query = {
        "product": "hourly_height",
        "station": record,
        "begin_date": f"{window.start:%Y%m%d}",
        "end_date": f"{window.end - timedelta(days=1):%Y%m%d}",  # covers that whole day
        "datum": "STND",  # the one datum that does not move with the tidal epoch
        "units": "metric",
        "time_zone": "gmt",
        "format": "json",
        "application": "surgemax",
    }
    return f"{base}?{urlencode(query)}"


def inspect_levels(record: str, reply: Reply) -> set[int] | None:
    """Return the years with levels, or None for a gap. Errors can come with any status."""
    complaint = _complaint(reply)
    if complaint is not None:
        if complaint.startswith("No data was found"):
            return None
        raise RequestError(f"the error: {complaint}")
    require_success(reply)
    document = parse_json(reply)
    try:
        station = str(document["metadata"]["id"])
        years = {int(row["t"][:4]) for row in document["data"] if row["v"] not in ("", None)}
    except (LookupError, TypeError, ValueError) as error:
        raise PassingError(f"the reply holds no levels: {excerpt(reply.body)}") from error
    if station != record:
        raise RequestError(f"the levels of another station, {station}", code="other_station")
    return years


def _complaint(reply: Reply) -> str | None:
    if b'"error"' not in reply.body:
        return None
    try:
        return excerpt(str(json.loads(reply.body)["error"]["message"]).encode())
    except (LookupError, TypeError, ValueError):
        return excerpt(reply.body)


def _by_hand(record: str, settings: DownloadSettings) -> str:
    return (
        "save the hourly heights (metric, GMT, one datum) as CSV files from "
        f"https://tidesandcurrents.noaa.gov/waterlevels.html?id={record}"
    )


NOAA = Provider(
    collect=collect,
    by_hand=_by_hand,
    terms="Public domain (a work of the United States government).",
    citation="NOAA Center for Operational Oceanographic Products and Services (CO-OPS), "
    "verified hourly heights, https://tidesandcurrents.noaa.gov.",
    datum="station datum (STND)",
)
