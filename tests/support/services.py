"""A loopback stand-in for the four tide-gauge services.

with Services() as services:
    services.add("gesla", "saint_john-65-can-meds", times, levels, name="Saint John")
    services.inject("503", route="erddap", after=2)
    config["downloads"] = services.settings()
"""

import gzip
import json
import socket
import threading
import time
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np

from support import service_replies
from surgemax.records.downloads.settings import SERVICES, normalise_record

# route: (service whose records it serves, setting that points at it, reply function)
ROUTES = {
    "erddap": ("gesla", "gesla_erddap_url", service_replies.erddap),
    "gesla_file": ("gesla", "gesla_file_url", service_replies.gesla_file),
    "chs": ("chs", "chs_url", service_replies.chs),
    "noaa": ("noaa", "noaa_url", service_replies.noaa),
    "uhslc": ("uhslc", "uhslc_url", service_replies.uhslc),
}
# route: [(most requests, in so many real seconds, status beyond that)]
RATE_LIMITS = {
    "chs": [(3, 1, 429), (30, 60, 429)],
    "noaa": [(1, 1, 403)],
    "gesla_file": [(15, 300, 403)],
}
BLOCKED = "<html><body><h1>ERROR</h1>Request blocked.</body></html>"
FAULTS = {
    "429": (429, ""),
    "403": (403, BLOCKED),
    "503": (503, "<html><body>Service Unavailable</body></html>"),
    "504": (504, "<html><body>Gateway Time-out</body></html>"),
    "html": (200, "<!DOCTYPE html>\n<html><body>Down for maintenance</body></html>\n"),
    "empty": (200, ""),
}
# The fault "no_data": what each route says of an empty window, and also when it is down.
NO_DATA = {
    "erddap": (404, service_replies.NO_ROWS),
    "chs": (200, "[]"),
    "noaa": (200, json.dumps({"error": {"message": service_replies.NOAA_NO_DATA}})),
}
# cut: fewer bytes than promised. cut_unframed: ends between rows, with no length given.
# stall: half the body, then silence. hang: no reply at all. drop: closes without a reply.
# cut_gzip: as many bytes as promised, but they unpack to half the rows and have no end marker.
BROKEN_TRANSFERS = ("cut", "cut_unframed", "cut_gzip", "stall", "hang", "drop")


@dataclass
class Request:
    route: str
    target: str  # path and query, as sent
    arrived: float
    status: int | None = None
    fault: object = None
    throttled: bool = False  # it broke a rate limit


@dataclass
class Fault:
    kind: object
    route: str | None
    containing: str
    after: int
    times: float
    reached: threading.Event = field(default_factory=threading.Event)


def settings_for(port, wait_scale, **overrides):
    """The `downloads:` section with every address on a loopback port."""
    addresses = {key: f"http://127.0.0.1:{port}/{route}" for route, (_, key, _) in ROUTES.items()}
    addresses["gesla_erddap_url"] += "/global_hourly_gesla"
    waits = {"wait_scale": wait_scale, "timeout": 60.0, "connect_timeout": 20.0, "retries": 4}
    return addresses | waits | overrides


def offline_settings(**overrides):
    """Settings whose addresses all refuse connections, with full-length waits."""
    with socket.socket() as placeholder:
        placeholder.bind(("127.0.0.1", 0))
        return settings_for(placeholder.getsockname()[1], 1.0) | overrides


class Services:
    """The server. Its rate limits shrink by `wait_scale`, as the client's pauses do."""

    def __init__(self, wait_scale=0.001):
        self.wait_scale = wait_scale
        self.log = []
        self.gzip = False
        self.headers = {}  # sent with every refusal
        self.closing = threading.Event()
        self._records = {service: {} for service in SERVICES}
        self._faults = []
        self._lock = threading.Lock()

    def __enter__(self):
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.services = self
        threading.Thread(target=self._server.serve_forever, args=(0.002,), daemon=True).start()
        return self

    def __exit__(self, *exception):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()

    def settings(self, **overrides):
        return settings_for(self._server.server_port, self.wait_scale) | overrides

    def add(
        self,
        service,
        record,
        times,
        levels,
        name="Synthetic",
        latitude=45.0,
        longitude=-66.0,
        **how,
    ):
        """Serve a record. `how`: on_erddap=False (gesla) or ocean="pacific" (uhslc)."""
        series = np.asarray(times, "datetime64[s]"), np.asarray(levels, float)
        entry = service_replies.Record(*series, name, latitude, longitude, **how)
        self._records[service][normalise_record(service, record)] = entry

    def inject(self, kind, route=None, containing="", after=0, times=1):
        """Spoil `times` matching requests (math.inf: all), once `after` of them have passed.

        `kind` is "no_data", in FAULTS or BROKEN_TRANSFERS, or a (status, body) pair. A request that
        one fault takes is not counted by later ones. The result's `reached` is set when it strikes.
        """
        assert isinstance(kind, tuple) or kind in ("no_data", *FAULTS, *BROKEN_TRANSFERS), kind
        assert route is None or route in ROUTES, route
        fault = Fault(kind, route, containing, after, times)
        with self._lock:
            self._faults.append(fault)
        return fault

    def clear_faults(self):
        with self._lock:
            self._faults.clear()

    def answer(self, target):
        """Log a request, and return its entry and the body to send."""
        path, _, query = target.partition("?")
        route, slash, rest = path[1:].partition("/")
        with self._lock:
            request = Request(route, target, time.time())
            refusal = self._rate_refusal(request)
            request.throttled = refusal is not None
            request.fault = None if refusal else self._next_fault(request)
            self.log.append(request)
        if refusal:
            request.status, body = refusal, BLOCKED
        elif request.fault == "no_data":
            request.status, body = NO_DATA[route]
        elif isinstance(request.fault, tuple) or request.fault in FAULTS:
            request.status, body = FAULTS.get(request.fault, request.fault)
        elif route in ROUTES:
            service, _, reply = ROUTES[route]
            request.status, body = reply(self._records[service], slash + rest, query)
        else:
            request.status, body = 404, "Not Found"
        return request, body.encode()

    def _rate_refusal(self, request):
        earlier = [entry.arrived for entry in self.log if entry.route == request.route]
        for most, seconds, status in RATE_LIMITS.get(request.route, []):
            too_recent = request.arrived - seconds * self.wait_scale
            if len(earlier) >= most and earlier[-most] > too_recent:
                return status
        return None

    def _next_fault(self, request):
        for fault in self._faults:
            matches = fault.route in (None, request.route) and fault.containing in request.target
            if matches and fault.after > 0:
                fault.after -= 1
            elif matches and fault.times > 0:
                fault.times -= 1
                fault.reached.set()
                return fault.kind
        return None


class _Handler(BaseHTTPRequestHandler):
    def handle(self):
        with suppress(ConnectionError):  # tests kill their clients
            super().handle()

    def do_GET(self):
        services = self.server.services
        request, body = services.answer(self.path)
        if request.fault not in ("hang", "drop"):
            self._send(request, body)
        if request.fault in ("hang", "stall"):
            services.closing.wait()

    def _send(self, request, body):
        self.send_response(request.status)
        services = self.server.services
        for name, value in services.headers.items() if request.status != 200 else ():
            self.send_header(name, value)
        first_rows = body[: body.rfind(b"\n", 0, len(body) // 2) + 1 or len(body) // 2]
        if request.fault == "cut_gzip":
            packer = zlib.compressobj(wbits=31)
            body = packer.compress(first_rows) + packer.flush(zlib.Z_SYNC_FLUSH)
        elif services.gzip:
            body = gzip.compress(body)
        if request.fault == "cut_gzip" or services.gzip:
            self.send_header("Content-Encoding", "gzip")
        half = len(body) // 2
        if request.fault == "cut_unframed":
            body = body[:half] if services.gzip else first_rows
        else:
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:half] if request.fault in ("cut", "stall") else body)

    def log_message(self, *arguments):
        pass
