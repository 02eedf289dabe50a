"""Space out the requests of every process that shares a data folder."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path

from filelock import FileLock

from surgemax.common.atomic import write_text

LOCK_FOLDER = ".locks"
_WORTH_MENTIONING = 5.0  # seconds
_LONGEST_RETRY_AFTER = 900.0


@dataclass(frozen=True)
class RateLimit:
    """One host's limit. Times are seconds."""

    name: str
    spacing: float  # from the end of one request to the start of the next
    penalty: float  # after the host says that it is asked too often
    throttles_with_403: bool = False


@dataclass
class Turn:
    """The right to make one request. Raise `pause` to hold back whoever comes next."""

    pause: float


@contextmanager
def take_turn(
    folder: Path, name: str, pause: float, progress: Callable[[str], None]
) -> Iterator[Turn]:
    """Wait for the host's last pause to end, and keep other jobs out until the block ends."""
    stamp = folder / LOCK_FOLDER / f"{name}.pause"
    stamp.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(stamp.with_suffix(".lock")):
        wait = remaining_pause(stamp, time.time())
        if wait >= _WORTH_MENTIONING:
            progress(f"waiting {wait:.0f} s to respect the service's rate limit")
        time.sleep(wait)
        turn = Turn(pause)
        _start_pause(stamp, pause)  # counts even if this job is killed
        try:
            yield turn
        finally:
            _start_pause(stamp, turn.pause)


def _start_pause(stamp: Path, pause: float) -> None:
    if pause:
        write_text(stamp, f"{time.time()} {pause}")


def retry_after(headers: Mapping[str, str]) -> float:
    """Return the seconds that a reply asks us to wait, given as a number or as a date."""
    asked = headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return min(float(asked), _LONGEST_RETRY_AFTER)
    # By the service's own clock where it tells it, as ours may differ.
    now = _moment(headers.get("Date", "")) or time.time()
    return max(0.0, min((_moment(asked) or now) - now, _LONGEST_RETRY_AFTER))


def _moment(http_date: str) -> float | None:
    try:
        parts = parsedate_tz(http_date)
        return mktime_tz(parts) if parts else None
    except (ValueError, OverflowError):
        return None


def remaining_pause(stamp: Path, now: float) -> float:
    """Return the seconds left of the stored pause; a clock set back cannot lengthen it."""
    try:
        written, pause = map(float, stamp.read_text(encoding="utf-8").split())
    except (FileNotFoundError, ValueError):
        return 0.0
    return max(0.0, min(pause, written + pause - now))
