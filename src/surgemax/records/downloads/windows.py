"""Split a period into calendar windows that are the same whichever period is asked for."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

Years = tuple[int, int]

EARLIEST_YEAR = 1800  # no service has older hourly levels


@dataclass(frozen=True, order=True)
class Window:
    """From `start` up to, but without, `end`."""

    start: datetime
    end: datetime

    @property
    def key(self) -> str:
        """The first and last month, as used in file names."""
        last = _month_start(12 * self.end.year + self.end.month - 2)
        return f"{self.start:%Y-%m}_{last:%Y-%m}"

    @property
    def label(self) -> str:
        """The first and last month, as used in messages."""
        first, last = self.key.split("_")
        return first if first == last else f"{first} to {last}"


def window_of(key: str) -> Window | None:
    """Return the window with that key, or None for the key of another kind of piece."""
    if not (match := re.fullmatch(r"(\d{4})-(\d\d)_(\d{4})-(\d\d)", key)):
        return None
    year, month, last_year, last_month = map(int, match.groups())
    return Window(_month_start(12 * year + month - 1), _month_start(12 * last_year + last_month))


def describe(windows: Iterable[Window]) -> str:
    """Name windows, joining those that touch: '1948-01 to 1955-12, 1990-07'."""
    runs: list[Window] = []
    for window in sorted(windows):
        touches = runs and runs[-1].end == window.start
        runs.append(Window(runs.pop().start, window.end) if touches else window)
    return ", ".join(run.label for run in runs)


def utc_now() -> datetime:
    """Return the present, to the second."""
    return datetime.now(UTC).replace(microsecond=0)


def period_of(years: Years | None, now: datetime, earliest: int = EARLIEST_YEAR) -> Window:
    """Return the requested calendar years, without those that no service can hold."""
    first, last = years or (earliest, now.year)
    return Window(
        _month_start(12 * max(first, EARLIEST_YEAR)), _month_start(12 * (min(last, now.year) + 1))
    )


def windows_newest_first(period: Window, months: int, now: datetime) -> list[Window]:
    """Return the windows of `months` that overlap `period` and have begun."""
    first = 12 * period.start.year // months * months
    windows = [
        Window(_month_start(month), _month_start(month + months))
        for month in range(first, 12 * period.end.year, months)
    ]
    return [window for window in reversed(windows) if window.start <= now]


def _month_start(months_since_year_zero: int) -> datetime:
    year, month = divmod(months_since_year_zero, 12)
    return datetime(year, month + 1, 1, tzinfo=UTC)
