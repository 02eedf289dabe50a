"""Find out quickly that there is no network."""

import shlex
import socket
import sys
from importlib.util import find_spec
from queue import Empty, SimpleQueue
from threading import Thread
from urllib.parse import urlsplit

from requests.utils import get_environ_proxies, prepend_scheme_if_needed, select_proxy

_PROXY_SCHEMES = ("http", "https", "socks4", "socks4a", "socks5", "socks5h")


def proxy_fault(address: str) -> str | None:
    """Return why the proxy that is set for `address` cannot be used, and the remedy."""
    if not (proxy := _proxy_for(address)):
        return None
    try:
        scheme = urlsplit(prepend_scheme_if_needed(proxy, "http")).scheme
        is_address = bool(first_hop(address)[0])
    except ValueError:
        scheme, is_address = "", False
    if not is_address or scheme not in _PROXY_SCHEMES:
        return (  # without the setting's text, which may hold a password
            "the proxy setting cannot be understood; give https_proxy, http_proxy or all_proxy "
            "the form http://host:port or socks5://host:port"
        )
    if scheme.startswith("socks") and find_spec("socks") is None:
        return (
            "the proxy is a SOCKS proxy, which needs the package PySocks; install it with "
            f"`{shlex.quote(sys.executable)} -m pip install PySocks`"
        )
    return None


def _proxy_for(address: str) -> str | None:
    return select_proxy(address, get_environ_proxies(address))


def first_hop(address: str) -> tuple[str, int]:
    """Return the host and port that a request connects to: the proxy's, if one is set."""
    proxy = _proxy_for(address)
    parts = urlsplit(prepend_scheme_if_needed(proxy, "http") if proxy else address)
    usual_port = {"http": 80, "https": 443}.get(parts.scheme, 1080)
    return parts.hostname or "", parts.port or usual_port


def why_unreachable(hop: tuple[str, int], seconds: float) -> str | None:
    """Return why no connection can be made within `seconds`, or None if one can."""
    outcome: SimpleQueue[str | None] = SimpleQueue()
    # A thread, because socket time-outs do not cover a name look-up that hangs.
    Thread(target=lambda: outcome.put(_try_every_address(hop, seconds)), daemon=True).start()
    try:
        return outcome.get(timeout=seconds)
    except Empty:
        return f"no connection in {seconds:g} s"


def _try_every_address(hop: tuple[str, int], seconds: float) -> str | None:
    """Try them all at once, so that a dead IPv6 route does not hide a working IPv4 one."""
    try:
        hosts = {str(found[4][0]) for found in socket.getaddrinfo(*hop, type=socket.SOCK_STREAM)}
    except (OSError, UnicodeError):
        return "its name cannot be looked up"
    reasons: SimpleQueue[str | None] = SimpleQueue()

    def connect(host: str) -> None:
        try:
            socket.create_connection((host, hop[1]), timeout=seconds).close()
        except OSError as error:
            reasons.put(error.strerror or str(error))
        else:
            reasons.put(None)

    for host in hosts:
        Thread(target=connect, args=(host,), daemon=True).start()
    reason: str | None = "its name has no address"
    for _ in hosts:
        if (reason := reasons.get()) is None:
            break
    return reason
