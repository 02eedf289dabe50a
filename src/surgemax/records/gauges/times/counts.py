"""Times written as plain numbers: what they count from, and the clock readings that they give."""

import re
from datetime import date, datetime
from itertools import pairwise, product

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import example, setting
from surgemax.records.gauges.tables.table import Table, matches, sample
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.times.dates import full_year
from surgemax.records.gauges.times.epochs import DECIMAL_YEAR, Epoch, epoch_named, epoch_within

COUNT = re.compile(r"-?[0-9]{1,19}(?:[.,][0-9]+)?(?:[eE]\+?[0-9]{1,2})?")
_DAY = 86_400
_IN_NAMES = {
    r"\b(?:unix|posix)|\bepoch\b": "unix",
    r"\b(?:excel|serial)\b": "excel",
    r"\b(?:matlab|datenum)\b": "matlab",
    r"\bmjd\b|modified julian": "mjd",
    r"\bdec(?:imal)? ?(?:year|yr)|\b(?:year|yr) (?:dec|frac)": DECIMAL_YEAR,
}
_SIMILAR_TO_EXCEL = ("days since 1970-01-01", "days since 1950-01-01")
_CUSTOMARY = (
    *("matlab", DECIMAL_YEAR, *_SIMILAR_TO_EXCEL, "excel", "mjd", "julian", "ordinal", "unix"),
    *("unix_ms", "days since 1800-01-01", "hours since 1900-01-01", "seconds since 1900-01-01"),
    *("seconds since 2000-01-01", "nanoseconds since 1970-01-01"),
)
_WORDING = {
    "excel": "spreadsheet day numbers (from 1899-12-30)",
    **dict.fromkeys(("unix", "unix_ms"), "Unix times (from 1970-01-01 UTC)"),
}
_GRIDS = (3600, 1800, 900, 600, 360, 300, 60)  # seconds; the usual sampling intervals
_PACKED_DATES = ("%y%m%d", "%d%m%Y", "%m%d%Y", "%d%m%y", "%m%d%y", "%Y%j", "%y%j")
_PACKED_CLOCKS = ("%H", "%H%M", "%H%M%S")
_FEWEST_PACKED = 6  # fewer counts may all spell dates by chance


def clock_from_counts(counts: np.ndarray, epoch: Epoch) -> np.ndarray:
    """Turn counts since `epoch` into datetime64[s], NaN into NaT."""
    seconds = np.round(np.clip(counts * epoch.step + epoch.start, -1e13, 1e13))
    return seconds.astype("timedelta64[s]") + np.datetime64(0, "s")


def read_counts(
    texts: pa.Array, table: Table, name: str, option: str | None, notes: Notes
) -> tuple[np.ndarray, str | None]:
    """Return the clock readings of the column called `name`, and their zone if that is implied."""
    counts = _numbers(texts)
    if not (form := option or evident_format(texts, table, name)):
        raise _ambiguous(counts[~np.isnan(counts)], sample(texts), table.label)
    notes.routine(f"Read times as {_WORDING.get(form, form)} in {{n}} file(s)", code="time_format")
    decimals = max(len(re.sub(r"^[^.,]*.?|[eE].*", "", text)) for text in sample(texts))
    epoch = epoch_named(form)
    precision = 10.0**-decimals * (epoch.step if epoch else 366 * _DAY) if decimals else 0
    clock = _on_grid(_clock(counts, form), precision, form, table.label, notes)
    return clock, epoch.zone if epoch else None


def evident_format(texts: pa.Array, table: Table, name: str) -> str | None:
    """Return the format that the file states, or the only customary one that gives past dates."""
    counts = _numbers(pa.array(sample(texts), pa.string()))
    if not len(counts := counts[~np.isnan(counts)]):
        return None
    above = (form for form in map(epoch_within, table.preamble) if form and _is_past(counts, form))
    if stated := epoch_within(name) or next(above, None):
        return stated
    typical = np.median(np.abs(counts))
    unix = "unix_ms" if typical > 1e10 else "unix"
    for pattern, form in _IN_NAMES.items():
        form = unix if form == "unix" else form
        if re.search(pattern, fold(name)) and _is_past(counts, form) and _moves(counts, form):
            return form
    if re.search(r"\b(?:since|julian|m?jd|elapsed)\b", fold(name)):
        return unix if "1970" in name and typical >= 1e6 else None
    if typical < 1e5:
        unclear = "(sheet " not in table.label and any(
            _is_past(counts, r) for r in _SIMILAR_TO_EXCEL
        )
        return (
            "excel"
            if typical >= 1e4 and counts.min() > 1 and not unclear and _is_past(counts, "excel")
            else None
        )
    # Time elapsed since a record began would start at 1970 or soon after.
    seconds = counts / (1000 if unix == "unix_ms" else 1)
    elapsed = seconds.min() >= 0 and (seconds.min() <= _DAY or seconds.max() < 1e8)
    customary = typical >= 1e7 and not elapsed and _is_past(counts, unix)
    return unix if customary and not packed_formats(sample(texts)) else None


def packed_formats(cells: list[str]) -> dict[str, datetime]:
    """The patterns that nearly all `cells` fit, each with its first time; the likeliest first."""
    if len(set(cells)) < _FEWEST_PACKED:
        return {}
    found = []
    for form in map("".join, product(_PACKED_DATES, _PACKED_CLOCKS)):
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


def _numbers(texts: pa.Array) -> np.ndarray:
    readable = matches(texts, f"^{COUNT.pattern}$")
    cells = pc.if_else(readable, pc.replace_substring(texts, ",", "."), "nan")
    return cells.cast(pa.float64()).to_numpy()


def _clock(counts: np.ndarray, form: str) -> np.ndarray:
    if epoch := epoch_named(form):
        return clock_from_counts(counts, epoch)
    years = np.floor(counts.clip(0, 9999))
    start, end = (
        ((years - 1970 + later).astype("timedelta64[Y]") + np.datetime64(0, "Y")).astype("M8[s]")
        for later in (0, 1)
    )
    length = (end - start) / np.timedelta64(1, "s")
    return start + np.round((counts.clip(0, 9999) - years) * length).astype("timedelta64[s]")


def _is_past(counts: np.ndarray, form: str) -> bool:
    """Whether the dates could be a gauge's. A few mistyped rows are reported later."""
    first, last = _clock(np.quantile(counts, [0.02, 0.98], method="nearest"), form)
    return bool(np.datetime64("1800") <= first and last <= np.datetime64(date.today()) + 366)


def _moves(counts: np.ndarray, form: str) -> bool:
    return len(counts) < 2 or np.ptp(_clock(counts, form)) >= np.timedelta64(len(counts) - 1, "s")


def _on_grid(
    clock: np.ndarray, precision: float, form: str, label: str, notes: Notes
) -> np.ndarray:
    """Round times with too few decimals: 0.042 days stands for one hour."""
    known = ~np.isnat(clock)
    seconds = clock[known].astype(np.int64)
    if (precision <= 60 and form != DECIMAL_YEAR) or not (seconds % 60).any():
        return clock
    for grid in _GRIDS:
        nearest = (seconds + grid // 2) // grid * grid
        if grid > precision and np.mean(np.abs(seconds - nearest) <= precision / 2 + 1) > 0.999:
            sentence = f"Moved {{n}} time(s) with too few decimals to the nearest {grid // 60} min"
            notes.add(sentence, np.count_nonzero(seconds != nearest))
            clock[known] = nearest.astype("datetime64[s]")
            return clock
    if precision <= 600 and form != DECIMAL_YEAR:
        return clock
    raise SurgemaxError(
        f"{label}: read as {form}, the times fall on no regular minutes. They have too few "
        "decimals, or count otherwise. Write them as dates, such as 2003-01-31 05:00."
    )


def _ambiguous(counts: np.ndarray, cells: list[str], label: str) -> SurgemaxError:
    steps = np.abs(np.diff(counts))
    step = np.median(steps[steps > 0]) if steps.any() else 0
    choices = [
        f"{example('time_format', form)} starts at {first:%Y-%m-%dT%H:%M}"
        for form, first in packed_formats(cells).items()
    ]
    if counts.min() > 48 * step:  # otherwise they count from the record's own start
        for form in _CUSTOMARY:
            start, after = _clock(counts.min() + np.array([0, step]), form)
            apart = (after - start).astype(int)
            regular = any(abs(apart - grid) <= grid / 8 for grid in (*_GRIDS, 7200, 10_800))
            if regular and _is_past(counts, form):
                choices.append(f"{example('time_format', form)} starts at {start.astype('M8[m]')}")
    lengths = {"days": _DAY, "hours": 3600, "minutes": 60, "seconds": 1, "milliseconds": 1e-3}
    unit = next((u for u, seconds in lengths.items() if step * seconds <= 3.1 * 3600), "seconds")
    own = example("time_format", f"{unit} since YYYY-MM-DD hh:mm")
    listed = "; ".join([*choices[:4], f"{own} takes any starting point"])
    return SurgemaxError(
        f"{label}: the times are numbers, such as {cells[0]}, and nothing says what they count "
        f"from. Set {setting('time_format')}: {listed}."
    )
