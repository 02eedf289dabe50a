"""The ways a request fails, which decide whether it is tried again."""

import re

from surgemax.common.errors import SurgemaxError


class RequestError(SurgemaxError):
    """A request failed, and asking again would not help."""

    code = "request_failed"


class OfflineError(RequestError):
    """The host cannot be reached at all."""

    code = "offline"


class OutageError(RequestError):
    """The service answers, but denies having levels that it has sent before."""

    code = "outage"


class NotFoundError(RequestError):
    """The service has nothing under that address."""

    code = "not_found"


class PassingError(RequestError):
    """A fault that may be gone on the next try: a busy server, a cut-off body, an HTML page."""

    code = "bad_reply"


class ThrottledError(PassingError):
    """The service asks every job on this machine to slow down."""

    code = "throttled"


def excerpt(body: bytes) -> str:
    """Return the start of a reply as one printable line, without markup."""
    text = re.sub(r"<[!/a-zA-Z][^>]*>", " ", body[:2000].decode("utf-8", "replace"))
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.split())[:240] or "an empty reply"
