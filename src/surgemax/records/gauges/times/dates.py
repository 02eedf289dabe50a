"""Read calendar dates, working out from the whole column whether day or month comes first."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from typing import TypeVar

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import setting
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.times.months import month_name, month_numbers

SERIAL_EPOCH = date(1899, 12, 30)  # day 0 of spreadsheets
SHORT_YEARS = "Took two-digit years to lie within the last hundred years in {n} file(s)"
Years = TypeVar("Years", int, np.ndarray)
_Fields = tuple[int, int, int | str, int]  # the third is text if it is a month's name
_NUMBERS = re.compile(r"(\d{1,4})[-/. 年]+(\d{1,2})[-/. 月]+(\d{1,4})[\sTt_,日]*", re.ASCII)
_RUN_TOGETHER = re.compile(r"(\d{4})(\d\d)(\d\d)[\sTt_,]*", re.ASCII)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]* ")
_POSITIONS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}  # of year, month and day
_WORDING = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_FEWEST_STEPS = 6  # from one date to the next, to rule an order out

# How much a date's spelling says about its order.
_UNREADABLE, _SETTLED, _YEAR_LAST, _SHORT_YEAR, _SHORT_YEAR_NAMED_MONTH = range(5)


class DateOrderError(SurgemaxError):
    """The dates fit more than one order of day, month and year."""


def parse_dates(
    texts: list[str], order: str | None, usual_order: str | None, label: str, notes: Notes
) -> np.ndarray:
    """Return datetime64[D], NaT where unreadable. `usual_order` settles only a tie."""
    found = [_fields(text) for text in texts]
    months = month_numbers({month for _, _, month, _ in found if isinstance(month, str)}, label)
    parsed = np.array([_with_month_number(each, months) for each in found]).reshape(-1, 4)
    spelling, fields = parsed[:, 0], parsed[:, 1:]
    days = np.where(spelling == _SETTLED, calendar_days(*fields.T), np.datetime64("NaT", "D"))
    unsettled = spelling > _SETTLED
    if not unsettled.any():
        return days
    short = spelling[unsettled] >= _SHORT_YEAR
    readings = {
        candidate: _in_order(fields[unsettled], short, candidate)
        for candidate in ([order] if order else _possible_orders(spelling))
    }
    examples = [text for text, is_open in zip(texts, unsettled, strict=True) if is_open]
    if not short.any() and all("." in text for text in examples):
        usual_order = "dmy"  # nobody writes the month first between dots
    chosen = _choose(readings, usual_order, examples, label)
    notes.routine(f"Read dates {_WORDING[chosen]} in {{n}} file(s)", code="time_format")
    if short.any():
        notes.add(SHORT_YEARS, code="short_years")
    days[unsettled] = readings[chosen]
    return days


def _fields(text: str) -> _Fields:
    """Return the kind of spelling and three numbers, which are year, month, day if settled."""
    text = text.strip()
    if match := _NUMBERS.fullmatch(text) or _RUN_TOGETHER.fullmatch(text):
        first, second, third = match.groups()
        if len(first) > 2:
            return _SETTLED, int(first), int(second), int(third)
        return _YEAR_LAST if len(third) > 2 else _SHORT_YEAR, int(first), int(second), int(third)
    if re.fullmatch(r"[0-9]{5}", text):
        day = SERIAL_EPOCH + timedelta(days=int(text))
        return _SETTLED, day.year, day.month, day.day
    plain = _WEEKDAY.sub("", fold(text.removesuffix("T")))
    if plain != text and _NUMBERS.fullmatch(plain) and re.match(r"[^\W\d]", text):
        return _fields(plain)
    return _named_month_fields(plain)


def _named_month_fields(text: str) -> _Fields:
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th|er)\b", "", text)
    numbers, month = re.findall(r"[0-9]+", text), month_name(text)
    if len(numbers) != 2 or max(map(len, numbers)) > 4 or not month:
        return _UNREADABLE, 0, 0, 0
    first, last = map(int, numbers)
    if len(numbers[0]) == 4:
        return _SETTLED, first, month, last
    if len(numbers[1]) == 4:
        return _SETTLED, last, month, first
    return _SHORT_YEAR_NAMED_MONTH, first, month, last


def _with_month_number(fields: _Fields, months: Mapping[str, int]) -> _Fields:
    spelling, first, month, last = fields
    if isinstance(month, int):
        return fields
    return (spelling, first, months[month], last) if month in months else (_UNREADABLE, 0, 0, 0)


def _possible_orders(spelling: np.ndarray) -> list[str]:
    if (spelling == _SHORT_YEAR_NAMED_MONTH).any():
        return ["dmy", "ymd"]
    return ["dmy", "mdy"] if (spelling == _YEAR_LAST).any() else ["dmy", "mdy", "ymd"]


def _in_order(fields: np.ndarray, short_year: np.ndarray, order: str) -> np.ndarray:
    year, month, day = fields[:, _POSITIONS[order]].T
    return calendar_days(np.where(short_year, full_year(year), year), month, day)


def full_year(year: Years) -> Years:
    """The year within the last hundred that ends in the same two digits."""
    this_year = date.today().year
    return this_year - (this_year - year) % 100


def calendar_days(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Return datetime64[D], NaT for days that do not exist."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return np.where(exists, days, np.datetime64("NaT", "D"))


def _choose(
    readings: dict[str, np.ndarray], usual_order: str | None, texts: list[str], label: str
) -> str:
    """Take the order that leaves fewest dates impossible; the caller reports any that remain."""
    failures = {order: int(np.isnat(days).sum()) for order, days in readings.items()}
    best = [order for order in readings if failures[order] == min(failures.values())]
    best = [order for order in best if not _is_yearly(readings[order])] or best
    numbers = [readings[order].astype(np.int64) for order in best]
    differing = np.flatnonzero((np.array(numbers) != numbers[0]).any(axis=0))
    if not len(differing) or failures[best[0]]:
        return best[0]
    if usual_order in best:
        return usual_order
    row = differing[0]
    meanings = " or ".join(f"{readings[order][row]} ({order})" for order in best)
    raise DateOrderError(
        f"{label}: the date {texts[row].strip()!r} could be {meanings}, and no other date settles "
        f"it. Set {setting('date_order')}."
    )


def _is_yearly(days: np.ndarray) -> bool:
    """Whether the dates step by a year, as 1-Jan-05 and 2-Jan-05 do if read year first."""
    steps = np.abs(np.diff(days[~np.isnat(days)]).astype(int))
    steps = steps[steps > 0]
    return len(steps) >= _FEWEST_STEPS and np.isin(steps, (365, 366)).mean() > 0.8
