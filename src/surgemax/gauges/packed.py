"""Dates whose digits are run together, such as 1501312300, and so pass for counts."""

from datetime import date, datetime
from itertools import pairwise, product

from surgemax.gauges import limits
from surgemax.gauges.dates import full_year

_DAYS = ("%y%m%d", "%d%m%Y", "%m%d%Y", "%d%m%y", "%m%d%y", "%Y%j", "%y%j")
_CLOCKS = ("%H", "%H%M", "%H%M%S")
_FEWEST = 6  # fewer counts may all spell dates by chance


def packed_formats(cells: list[str]) -> dict[str, datetime]:
    """The patterns that nearly all `cells` fit, each with its first time; the likeliest first."""
    if len(set(cells)) < _FEWEST:
        return {}
    found = []
    for form in map("".join, product(_DAYS, _CLOCKS)):
        times = [time for cell in cells if (time := _spelled(cell, form))]
        if len(times) > 0.9 * len(cells):
            reversals = sum(later < earlier for earlier, later in pairwise(times))
            found.append(("%y" in form, reversals, max(times) - min(times), form, times[0]))
    return {form: first for *_, form, first in sorted(found)}


def _spelled(cell: str, form: str) -> datetime | None:
    if len(cell) != len(f"{datetime(2000, 1, 1):{form}}"):  # strptime also takes single digits
        return None
    try:
        time = datetime.strptime(cell, form)
    except ValueError:
        return None
    if "%y" in form:
        return time.replace(year=full_year(time.year))
    return time if limits.FIRST_YEAR <= time.year <= date.today().year else None
