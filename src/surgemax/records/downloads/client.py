"""HTTP requests with pacing, time-outs and retries."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlsplit

import requests
import urllib3

from surgemax.records.downloads.compression import unpack
from surgemax.records.downloads.failures import (
    NotFoundError,
    OfflineError,
    PassingError,
    RequestError,
    ThrottledError,
    excerpt,
)
from surgemax.records.downloads.pacing import RateLimit, retry_after, take_turn
from surgemax.records.downloads.reach import first_hop, proxy_fault, why_unreachable
from surgemax.records.downloads.settings import DownloadSettings

Finding = TypeVar("Finding")

LARGEST_REPLY = 2_000_000_000  # bytes; 150 years of six-minute GESLA rows take 500 MB
_PROGRESS_BYTES = 10_000_000
_LONGEST_BACK_OFF = 120.0


@dataclass(frozen=True)
class Reply:
    """A service's answer."""

    status: int
    body: bytes
    retry_after: float = 0.0
    framed: bool = True  # the protocol marks the body's end, so a broken connection shows


def require_success(reply: Reply) -> None:
    """Raise unless the status is 200."""
    if reply.status == 200:
        return
    kind = NotFoundError if reply.status in (403, 404) else RequestError
    raise kind(f"status {reply.status}: {excerpt(reply.body)}")


class Client:
    """Makes the requests of one download."""

    def __init__(
        self, folder: Path, settings: DownloadSettings, progress: Callable[[str], None]
    ) -> None:
        self.has_had_reply = False
        self._folder = folder
        self._settings = settings
        self._progress = progress
        self._unreachable: dict[tuple[str, int], str | None] = {}
        self._session = requests.Session()
        self._session.headers["User-Agent"] = "surgemax"
        self._session.headers["Accept-Encoding"] = "gzip"

    def close(self) -> None:
        """Close open connections."""
        self._session.close()

    def get(
        self,
        address: str,
        limit: RateLimit,
        inspect: Callable[[Reply], Finding],
        *,
        optional: bool = False,
    ) -> tuple[bytes, Finding]:
        """Return a body that `inspect` accepts, with what it found there.

        An `optional` request is retried at most once, so that it cannot hold up the data.
        """
        host = urlsplit(address).hostname
        self._require_network(address)
        retries = min(self._settings.retries, 1) if optional else self._settings.retries
        for attempt in count(1):
            try:
                return self._try_once(address, limit, inspect)
            except PassingError as error:
                if attempt > retries:
                    tries = "1 try" if attempt == 1 else f"{attempt} tries"
                    raise RequestError(
                        f"{address} failed after {tries}: {error}", code=error.code
                    ) from error
                self._progress(f"{host}: {error}; trying again ({attempt} of {retries})")
                self.back_off(attempt)
            except RequestError as error:
                raise type(error)(f"{address} gave {error}", code=error.code) from error
        raise AssertionError("count() has no end")

    def back_off(self, attempt: int) -> None:
        """Wait after a failed try, twice as long each time."""
        time.sleep(min(2.0**attempt, _LONGEST_BACK_OFF) * self._settings.wait_scale)

    def _require_network(self, address: str) -> None:
        """Checked once per host: a connection lost later is a passing fault, and is retried."""
        if fault := proxy_fault(address):
            raise OfflineError(fault)
        hop = first_hop(address)
        if hop not in self._unreachable:
            self._unreachable[hop] = why_unreachable(hop, self._settings.connect_timeout)
        if reason := self._unreachable[hop]:
            raise OfflineError(
                f"{hop[0]} cannot be reached ({reason}); check the network, "
                "or on a slow link raise `downloads: connect_timeout`"
            )

    def _try_once(
        self, address: str, limit: RateLimit, inspect: Callable[[Reply], Finding]
    ) -> tuple[bytes, Finding]:
        reply = self._paced_request(address, limit)
        finding = inspect(reply)
        # A table cut off between two rows looks whole. Only a second copy can tell.
        needs_second_copy = reply.status == 200 and not reply.framed
        if needs_second_copy and self._paced_request(address, limit).body != reply.body:
            raise PassingError("two copies of the reply differ, so one was cut off")
        return reply.body, finding

    def _paced_request(self, address: str, limit: RateLimit) -> Reply:
        scale = self._settings.wait_scale
        with take_turn(self._folder, limit.name, limit.spacing * scale, self._progress) as turn:
            reply = self._request(address)
            self.has_had_reply = True
            turn.pause = max(turn.pause, reply.retry_after * scale)
            if _is_throttled(reply, limit):
                turn.pause = max(turn.pause, limit.penalty * scale)
                raise ThrottledError(f"status {reply.status}, too many requests")
        if reply.status >= 500 or reply.status == 408:
            raise PassingError(f"status {reply.status}: {excerpt(reply.body)}")
        return reply

    def _request(self, address: str) -> Reply:
        try:
            with self._session.get(address, timeout=self._settings.timeout, stream=True) as answer:
                headers = answer.headers
                return Reply(
                    status=answer.status_code,
                    body=self._read_body(answer),
                    retry_after=retry_after(headers),
                    framed="Content-Length" in headers or "Transfer-Encoding" in headers,
                )
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            raise self._explain(error) from error

    def _read_body(self, answer: requests.Response) -> bytes:
        body = bytearray()
        for chunk in answer.raw.stream(1 << 18, decode_content=False):
            if (len(body) + len(chunk)) // _PROGRESS_BYTES > len(body) // _PROGRESS_BYTES:
                self._progress(f"{(len(body) + len(chunk)) / 1e6:.0f} MB received")
            body += chunk
            _require_sane_size(body)
        plain = unpack(bytes(body), answer.headers.get("Content-Encoding", ""), LARGEST_REPLY)
        _require_sane_size(plain)
        return plain

    def _explain(self, error: Exception) -> RequestError:
        if isinstance(error, requests.exceptions.ProxyError) and not self.has_had_reply:
            return OfflineError("no reply, because the proxy would not connect; check the network")
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            return RequestError(
                "a certificate that this machine does not trust; behind a firewall, "
                "set REQUESTS_CA_BUNDLE to its certificate"
            )
        if isinstance(error, requests.Timeout) or "timed out" in str(error):
            return PassingError(f"no answer in {self._settings.timeout:g} s", code="no_answer")
        if isinstance(error, urllib3.exceptions.ProtocolError):
            return PassingError("the reply was cut off")
        return PassingError(f"the connection failed ({type(error).__name__})")


def _is_throttled(reply: Reply, limit: RateLimit) -> bool:
    # GESLA's file host may also answer 403 for a missing file; its wording tells them apart.
    blocked = limit.throttles_with_403 or b"Request blocked" in reply.body[:4000]
    return reply.status == 429 or (reply.status == 403 and blocked)


def _require_sane_size(body: bytes | bytearray) -> None:
    if len(body) > LARGEST_REPLY:
        raise RequestError(
            f"a reply larger than the limit of {LARGEST_REPLY:,} bytes", code="reply_too_large"
        )
