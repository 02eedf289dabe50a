"""Decide which columns hold the time and which the level."""

import re

import numpy as np
import pyarrow.compute as pc

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.levels.choice import Candidate, best_levels, preferred
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ZONE_OFFSETS, example, setting
from surgemax.records.gauges.tables.header import unit_in, zone_in
from surgemax.records.gauges.tables.table import Table, distinct, mostly
from surgemax.records.gauges.text.decoding import fold

_SMALL_NUMBER = re.compile(r"[0-5]?\d(?:[.,]0)?")
_HOUR_NUMBER = re.compile(r"\d{1,4}(?:\.0+)?|[0-2]\d[0-5]\d[0-5]\d")
_ZONE_CELL = re.compile(
    "|".join([*(zone for zone in ZONE_OFFSETS if len(zone) > 2), r"[+-]\d\d:\d\d"])
)
_ZONE_AFTER_CLOCK = re.compile(rf":\d\d(?:\.\d+)? ?(?:Z|[+-]\d{{2,4}}|{_ZONE_CELL.pattern})$")
_ZONE_NAME = re.compile(r"\b(?:time ?zone|tz|fuseau|(?:utc|gmt) offset)\b")
_MIDNIGHT = re.compile(r"[^:]*(?:[T ]00?:00(?::00)?)?")


def time_columns(table: Table, choice: str | None) -> list[int]:
    """Return one column, a date and a time of day, or year, month, day, hour and so on."""
    if choice is None:
        return _named_parts(table) or _stamp_columns(table) or _unnamed_parts(table)
    whole = fold(str(choice)) in map(fold, table.names)
    parts = [str(choice)] if whole else str(choice).split(",")
    return [chosen_column(table, part, "time_column") for part in parts]


def qualifier_columns(table: Table, time: list[int]) -> list[int]:
    """Return the columns that complete a time: AM or PM, then its zone."""
    others = [column for column in range(len(table.names)) if column not in time]
    half_days = [c for c in others if mostly(words.HALF_DAY, table.samples[c])]
    zones = [
        c
        for c in others
        if (mostly(_ZONE_CELL, table.samples[c]) and (c == time[-1] + 1 or table.names[c]))
        or (_ZONE_NAME.search(fold(table.names[c])) and table.samples[c])
    ]
    return half_days[:1] + zones[:1]


def mentions_zone(table: Table) -> bool:
    """Whether a column's name or cells give a zone, even though the times cannot be read yet."""
    cells = (cell for column in table.samples for cell in column[:3])
    in_cells = any(_ZONE_CELL.fullmatch(cell) or _ZONE_AFTER_CLOCK.search(cell) for cell in cells)
    return in_cells or any(zone_in(name) or _ZONE_NAME.search(fold(name)) for name in table.names)


def column_zone(table: Table, qualifiers: list[int]) -> str | None:
    """Return the zone if the last qualifier has the same one, other than an offset, in each row."""
    cells = set(distinct(table.columns[qualifiers[-1]])[0]) - {""} if qualifiers else set()
    only = cells.pop() if len(cells) == 1 else ""
    if not only or words.HALF_DAY.fullmatch(only) or _ZONE_CELL.fullmatch(only):
        return None
    return zone_in(only) or only


def level_columns(table: Table, choice: str | None, taken: list[int]) -> list[int]:
    """Return the level column; for NOAA's web export, the verified and then the preliminary one."""
    if choice is not None:
        chosen = chosen_column(table, str(choice), "level_column")
        if chosen in taken:
            raise unsettled(table, f"column {table.title(chosen)} is the time", "level_column")
        return [chosen]
    free = _possible_levels(table, taken)
    noaa = [
        c for word in ("verified", "preliminary") for c in free if free[c].name.startswith(word)
    ]
    if len(noaa) == 2:
        return noaa
    candidates = _level_candidates(table, free, taken)
    if len(candidates) == 1:
        return candidates
    if not candidates:
        problem = "no column looks like an observed water level"
        if any(words.SURGE_NAME.search(fold(name)) for name in table.names):
            problem += f" (for a surge with no tide, set {setting('holds')} to surge)"
        raise unsettled(table, problem, "level_column")
    listed = " or ".join(map(table.title, candidates))
    likeliest = example("level_column", table.name_or_number(_likeliest(table, candidates)))
    raise unsettled(table, f"the level could be in column {listed}", "level_column", likeliest)


def likeliest_level(table: Table, taken: list[int]) -> list[int]:
    """The column that a refusal gives as its example, so that it can be checked ahead."""
    candidates = _level_candidates(table, _possible_levels(table, taken), taken)
    return [_likeliest(table, candidates)] if candidates else []


def _possible_levels(table: Table, taken: list[int]) -> dict[int, Candidate]:
    """The free columns, less those of other quantities."""
    free = {c: Candidate(fold(name), in_table=True) for c, name in enumerate(table.names)}
    return {c: each for c, each in free.items() if c not in taken and not each.is_other}


def _level_candidates(table: Table, free: dict[int, Candidate], taken: list[int]) -> list[int]:
    numeric = [c for c in free if any(map(words.NUMBER.fullmatch, table.samples[c]))]
    usable = [c for c in numeric if not _is_counter(table, c, taken)]
    best = best_levels({c: each for c, each in free.items() if each.is_named or c in usable})
    return [c for c in best if c in numeric] or best[:1]


def _likeliest(table: Table, candidates: list[int]) -> int:
    """An example to type: no hour or discharge, nor a flag or number that hardly varies."""
    return preferred(
        candidates,
        lambda c: not is_time_part(table, c),
        lambda c: fold(table.names[c]) != words.DISCHARGE_OR_QUALITY,
        lambda c: len(set(table.samples[c])) > 10,
        lambda c: unit_in(table.names[c]),
    )[0]


def is_time_part(table: Table, column: int) -> bool:
    """Whether a column is named like a part of a time, or counts like the hour."""
    name = fold(table.names[column])
    if len(name) > 2 and any(part.fullmatch(name) for part in words.TIME_PARTS.values()):
        return True
    cells = table.columns[column][:100].to_pylist()
    if not mostly(_HOUR_NUMBER, cells):
        return False
    numbers = np.array([float(cell) for cell in cells if _HOUR_NUMBER.fullmatch(cell)])
    hours = numbers // 100 if numbers.max() > 24 else numbers  # 1300 is an hour too
    steps = np.diff(hours) % 24
    return bool(hours.max() <= 24 and steps.any() and (steps <= 3).mean() > 0.95)


def _is_counter(table: Table, column: int, taken: list[int]) -> bool:
    """Whether a column before the time counts rows or seconds."""
    if taken and column > taken[0]:
        return False
    cells = table.samples[column]
    rises = (
        len(cells) > 24 and all(map(str.isdecimal, cells)) and cells == sorted(set(cells), key=int)
    )
    return rises or counts_rows(table, column)


def chosen_column(table: Table, choice: str, key: str) -> int:
    """Return the column that the setting `key` names or numbers."""
    choice = choice.strip()
    if choice.isdecimal() and 1 <= int(choice) <= len(table.names):
        return int(choice) - 1
    without_unit = [re.sub(r"\s*[(\[].*", "", name) for name in table.names]
    for wanted, names in [
        (choice, table.names),
        (fold(choice), list(map(fold, table.names))),
        (fold(choice), list(map(fold, without_unit))),
    ]:
        if wanted and names.count(wanted) == 1:
            return names.index(wanted)
    raise unsettled(table, f"{choice!r} does not name exactly one column", key)


def unsettled(table: Table, problem: str, key: str, such_as: str = "") -> SurgemaxError:
    listed = ", ".join(map(table.title, range(len(table.names))))
    ending = f", such as {such_as}" if such_as else ""
    return SurgemaxError(
        f"{table.label}: {problem}. Set {setting(key)} to a column's name or number{ending}. "
        f"The columns are {listed}.",
        code=f"unsettled_{key}",
    )


def _named_parts(table: Table) -> list[int]:
    first_words = [(fold(name).split() or [""])[0] for name in table.names]
    parts: list[int] = []
    for pattern in words.TIME_PARTS.values():
        found = (c for c, word in enumerate(first_words) if pattern.fullmatch(word))
        column = next((c for c in found if c not in parts and _holds_part(table, c, parts)), None)
        if column is None:
            break
        parts.append(column)
    has_stamps = any(mostly(words.STAMP, cells) for cells in table.samples)
    return parts if len(parts) >= (4 if has_stamps else 3) else []


def _holds_part(table: Table, column: int, earlier: list[int]) -> bool:
    """Tell `mm` the minute from `mm` the unit, and an hour from a whole time stamp."""
    if len(earlier) >= 4:
        return mostly(_SMALL_NUMBER, table.samples[column])
    return not mostly(words.STAMP, table.samples[column])


def _stamp_columns(table: Table) -> list[int]:
    columns = range(len(table.names))
    named = [c for c in columns if words.TIME_NAME.search(fold(table.names[c]))]
    dates = [c for c in columns if mostly(words.STAMP, table.samples[c])] or [
        c for c in named or [0] if mostly(words.NUMERIC_STAMP, table.samples[c])
    ]
    if not dates:
        return []
    date = _one_of(table, dates, named)
    if not all(map(_MIDNIGHT.fullmatch, filter(words.STAMP.fullmatch, table.samples[date]))):
        return [date]
    clocks = [c for c in columns if c != date and _holds_clock(table, c)]
    if not clocks:
        return [date]
    clock = _one_of(table, clocks, named)
    minutes = [c for c in columns if words.TIME_PARTS["minute"].fullmatch(fold(table.names[c]))]
    return [date, clock, *[c for c in minutes if mostly(_SMALL_NUMBER, table.samples[c])][:1]]


def _holds_clock(table: Table, column: int) -> bool:
    name, cells = fold(table.names[column]), table.samples[column]
    is_hour = words.TIME_PARTS["hour"].fullmatch((name.split() or [""])[0])
    return mostly(words.CLOCK, cells) or bool(
        is_hour and name != "h" and mostly(_HOUR_NUMBER, cells)
    )


def _one_of(table: Table, candidates: list[int], named: list[int]) -> int:
    """Choose among several time columns: one that varies, is in UTC and is called a time."""
    candidates = preferred(
        candidates,
        lambda c: len(set(table.samples[c])) > 1,
        lambda c: not re.search(r"\b(last|created|updated|modified)\b", fold(table.names[c])),
        lambda c: zone_in(table.names[c]) in ("UTC", "GMT"),
        lambda c: c in named,
    )
    if len(candidates) > 1:
        listed = " or ".join(map(table.title, candidates))
        raise unsettled(table, f"the time could be in column {listed}", "time_column")
    return candidates[0]


def _unnamed_parts(table: Table) -> list[int]:
    """Year, month, day and hour lead; minute and second follow if a level is left after them."""
    leading = [" ".join(cells) for cells in zip(*table.samples[:3], strict=False)]
    if table.samples[4:] and mostly(words.CLOCK, table.samples[3]) and mostly(words.STAMP, leading):
        return [0, 1, 2, 3]  # 31 Jan 2003 05:00, cut at its spaces
    numeric = [c for c, cells in enumerate(table.samples) if mostly(words.NUMBER, cells)]
    small = [mostly(_SMALL_NUMBER, cells) for cells in table.samples]
    if not (mostly(words.YEAR, table.samples[0]) and small[1:3] == [True, True] and small[3:]):
        problem = f"no column looks like a time (an unusual one needs {setting('time_format')})"
        raise unsettled(table, problem, "time_column")
    if len(table.names) > 4 and mostly(words.CLOCK, table.samples[3]):
        return [0, 1, 2, 3]
    count = 3 if len(table.names) == 4 or (len(table.names) >= 15 and not small[3]) else 4
    while count < min(6, numeric[-1]) and all(map(_SMALL_NUMBER.fullmatch, table.samples[count])):
        count += 1
    return list(range(count))


def counts_rows(table: Table, column: int) -> bool:
    """Whether a column numbers the rows, as R and pandas do when they export."""
    cells = pc.utf8_rtrim(table.columns[column][:20], ")").to_pylist()
    if not all(map(str.isdecimal, cells)):
        return False
    return [int(cell) - int(cells[0]) for cell in cells] == list(range(len(cells)))


def note_downward(name: str, notes: Notes) -> None:
    """Warn of a distance measured down to the water, in which high waters are the minima."""
    if words.DOWNWARD.search(fold(name)):
        text = (
            f"The level is taken from {name!r}, a distance down to the water, so the record is "
            "upside down. Subtract it from the sensor's height, and call the result `level`"
        )
        notes.add(Message(text, Weight.UNUSABLE, code="upside_down"))
