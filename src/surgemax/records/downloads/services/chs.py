"""Canadian Hydrographic Service (IWLS): recent years only, a month at a time."""

import json
import re
from datetime import timedelta
from functools import partial
from typing import Any

from surgemax.records.downloads.bodies import parse_json
from surgemax.records.downloads.client import Reply, require_success
from surgemax.records.downloads.collector import Collector, ReplyKind
from surgemax.records.downloads.failures import NotFoundError, PassingError, excerpt
from surgemax.records.downloads.pacing import RateLimit
from surgemax.records.downloads.services.provider import Provider
from surgemax.records.downloads.settings import DownloadSettings
from surgemax.records.downloads.site import Site, make_site
from surgemax.records.downloads.store import Piece
from surgemax.records.downloads.windows import Window, Years, period_of, windows_newest_first

_LIMIT = RateLimit("chs", spacing=2.1, penalty=60.0)  # 30 requests a minute
_REVIEW_DELAY = timedelta(days=60)
_FIRST_KNOWN_YEAR = 2019
_EMPTY_MONTHS_AT_START = 12
_USABLE_FLAGS = ("1", "2")


def collect(collector: Collector, record: str, years: Years | None) -> tuple[list[Piece], Site]:
    """Work back from the newest month until the service's holdings run out."""
    station = _look_up(collector, record)
    period = period_of(years, collector.now)
    windows = windows_newest_first(period, 1, collector.now)
    source = ReplyKind(_LIMIT, ".json", inspect_levels, _REVIEW_DELAY)
    address_of = partial(_address, collector.settings.chs_url, station["id"])
    pieces = []
    empty_months = 0
    recent = sum(window.start.year >= _FIRST_KNOWN_YEAR for window in windows)
    # The first date is not published, and each further empty decade would cost eight minutes.
    while windows and empty_months < _EMPTY_MONTHS_AT_START:
        count = recent + _EMPTY_MONTHS_AT_START - empty_months
        for window, piece in collector.windows(source, windows[:count], period, address_of):
            pieces.append(piece)
            is_old_and_empty = window.start.year < _FIRST_KNOWN_YEAR and not piece.years
            empty_months = empty_months + 1 if is_old_and_empty else 0
        windows, recent = windows[count:], 0
    site = make_site(station.get("officialName"), station.get("latitude"), station.get("longitude"))
    return pieces, site


def _look_up(collector: Collector, code: str) -> dict[str, Any]:
    source = ReplyKind(_LIMIT, ".json", partial(_inspect_stations, code))
    address = f"{collector.settings.chs_url}/stations?code={code}"
    piece = collector.piece(source, "station", [address], None, "the station's id")
    return _station_with(code, json.loads(collector.store.path(piece).read_bytes()))


def _inspect_stations(code: str, reply: Reply) -> set[int]:
    require_success(reply)
    _station_with(code, parse_json(reply))
    return set()


def _station_with(code: str, stations: object) -> dict[str, Any]:
    if not isinstance(stations, list) or not all(isinstance(entry, dict) for entry in stations):
        raise PassingError("the reply is not a list of stations")
    for station in stations:
        if station.get("code") == code and re.fullmatch("[0-9a-f]{24}", str(station.get("id"))):
            return station
    raise NotFoundError(f"no station with the code {code}. Check `record`")


def _address(base: str, station_id: str, window: Window) -> str:
    last = window.end - timedelta(seconds=1)  # both ends are included
    return (
        f"{base}/stations/{station_id}/data?time-series-code=wlo"
        f"&from={window.start:%Y-%m-%dT%H:%M:%SZ}&to={last:%Y-%m-%dT%H:%M:%SZ}"
        "&resolution=SIXTY_MINUTES"
    )


def inspect_levels(reply: Reply) -> set[int] | None:
    """Return the years with usable levels, or None for an empty window."""
    if reply.status == 404:
        return None  # the station publishes no observed levels, then or at all
    require_success(reply)
    rows = parse_json(reply)
    if rows == []:
        return None
    if not isinstance(rows, list) or not all(_is_level(row) for row in rows):
        raise PassingError(f"the reply holds no levels: {excerpt(reply.body)}")
    return {
        int(row["eventDate"][:4])
        for row in rows
        if row.get("value") is not None and str(row.get("qcFlagCode", "2")) in _USABLE_FLAGS
    }


def _is_level(row: object) -> bool:
    date = row.get("eventDate") if isinstance(row, dict) else None
    return isinstance(date, str) and re.match("[0-9]{4}-", date) is not None


def _by_hand(record: str, settings: DownloadSettings) -> str:
    return (
        f"save station {record}'s hourly levels as CSV files from the archive at "
        "https://www.meds-sdmm.dfo-mpo.gc.ca/isdm-gdsi/twl-mne/index-eng.htm"
    )


CHS = Provider(
    collect=collect,
    by_hand=_by_hand,
    terms="Canadian Hydrographic Service licence (https://tides.gc.ca/en/licence-agreement): no "
    "commercial derived products, not for navigation, and rights may not be passed on. Non-profit "
    "derived products must carry the notice in its clause 10.",
    citation="Canadian Hydrographic Service, Fisheries and Oceans Canada: "
    "Integrated Water Level System, observed water levels.",
    short_holdings="CHS holds recent years only (from about 2019 to 2021 on). For the long record "
    "use `service: gesla` with a record such as saint_john-65-can-meds",
    datum="chart datum",
)
