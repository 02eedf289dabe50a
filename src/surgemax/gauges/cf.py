"""Find the time, the level and its flags among CF variables."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from surgemax.errors import SurgemaxError
from surgemax.gauges import vocabulary as words
from surgemax.gauges.attributes import header_from
from surgemax.gauges.decoding import fold
from surgemax.gauges.gaps import cf_verdicts
from surgemax.gauges.notes import Notes
from surgemax.gauges.options import ReadOptions, setting
from surgemax.gauges.readings import Readings, entries, plain_stamps
from surgemax.gauges.variables import Variable

_STANDARD_LEVEL = re.compile(r"(?:sea|water)_surface_(?:height|elevation)(?!.*(?:due_to|tid))")
_DERIVED = re.compile(r"\b(?:dept?h|altitude|dm|uncertainty|anomaly|non ?tidal|model\w*)\b")


def cf_readings(
    variables: list[Variable],
    attrs: Mapping[str, Any],
    label: str,
    kind: str,
    options: ReadOptions,
    notes: Notes,
) -> Readings:
    """Read the one series in `variables`; `attrs` are those of the whole data set."""
    time = _time_variable(variables, options.time_column, label)
    along = [each for each in variables if each is not time and time.dims[-1] in each.dims]
    level = _level_variable(along, options.level_column, label)
    notes.add(
        f"Took the time from {time.name!r} and the level from {level.name!r} in {{n}} file(s)"
    )
    numbers = level.numbers()
    place = _sole_series(level, numbers, time.dims[-1], label)
    clock, zone = time.times(label)
    clock, values = _at(place, time, clock), _at(place, level, numbers)
    low, high = level.valid_range()
    sentence = f"Dropped {{n}} value(s) outside the declared valid range, {low:g} to {high:g}"
    verdicts = {sentence: (values < low) | (values > high)}
    for flag in _flag_variables(along, [level, time]):
        if set(flag.dims) <= set(level.dims):
            for note, rows in cf_verdicts(flag.name, flag.attrs, _at(place, flag, flag.stored)):
                verdicts[note] = verdicts.get(note, False) | rows
    header = header_from({**attrs, **_zone_attributes(time)}, level.attrs, variables, place, label)
    follows_cf = re.search(r"\bCF|OceanSITES", str(attrs.get("Conventions", "")))
    header = replace(header, zone=zone or header.zone or ("UTC" if follows_cf else None))
    return Readings(entries(label, kind, len(clock)), header, plain_stamps(clock), values, verdicts)


def _time_variable(variables: list[Variable], choice: str | None, label: str) -> Variable:
    arrays = [each for each in variables if each.dims]
    if choice is not None:
        return _one([each for each in arrays if each.name == choice], arrays, "time", label)
    found = [
        each
        for each in arrays
        if " since " in each.attr("units")
        or fold(each.name) == "time"
        or (not each.attr("units") and each.stored.dtype.kind == "M")
    ]
    for preferred in (
        lambda each: each.stored.size > 1,
        lambda each: each.attr("axis") == "T" or each.attr("standard_name") == "time",
        lambda each: each.dims == (each.name,) or fold(each.name) == "time",
    ):
        found = list(filter(preferred, found)) or found
    return _one(found, arrays, "time", label)


def _level_variable(along: list[Variable], choice: str | None, label: str) -> Variable:
    numeric = [each for each in along if each.stored.dtype.kind in "iuf"]
    if choice is not None:
        return _one([each for each in numeric if each.name == choice], numeric, "level", label)
    found = [
        each
        for each in numeric
        if not _is_flag(each)
        and not words.OTHER_NAME.search(fold(each.name))
        and (_is_standard(each) or not words.OTHER_NAME.search(each.description))
        and not _DERIVED.search(each.description)
    ]
    for preferred in (
        _is_standard,
        lambda each: words.LEVEL_NAME.search(each.description),
        lambda each: words.LEVEL_NAME.search(fold(each.name)),
        lambda each: not re.search(r"\b(?:flt|filt\w*|smooth\w*)\b", each.description),
    ):
        found = list(filter(preferred, found)) or found
    return _one(found, numeric, "level", label)


def _is_standard(variable: Variable) -> bool:
    return bool(_STANDARD_LEVEL.match(variable.attr("standard_name")))


def _is_flag(variable: Variable) -> bool:
    return "flag_meanings" in variable.attrs or bool(words.FLAG_NAME.search(fold(variable.name)))


def _one(found: list[Variable], among: list[Variable], what: str, label: str) -> Variable:
    if len(found) == 1:
        return found[0]
    if not among:
        raise SurgemaxError(f"{label} holds no series of water levels. Give a tide-gauge record.")
    listed = " or ".join(repr(each.name) for each in found)
    problem = f"the {what} could be {listed}" if found else f"found no variable for the {what}"
    raise SurgemaxError(
        f"{label}: {problem}. Set {setting(f'{what}_column')} to a variable's name. "
        f"The variables are {', '.join(repr(each.name) for each in among)}."
    )


def _sole_series(level: Variable, numbers: np.ndarray, time_dim: str, label: str) -> dict[str, int]:
    """Return the index along each other dimension (depth, record) of the series that has data."""
    others = [dim for dim in level.dims if dim != time_dim]
    filled = np.argwhere(np.atleast_1d(~np.isnan(numbers).all(axis=level.dims.index(time_dim))))
    if len(filled) > 1 or 0 in numbers.shape:
        raise SurgemaxError(
            f"{label}: {level.name!r} holds {len(filled)} series (its dimensions are "
            f"{', '.join(level.dims)}), and one is needed. Select it with xarray's `isel`, then "
            "save it or pass it to `surgemax.analyse`."
        )
    return dict(zip(others, filled[0] if len(filled) else [0] * len(others), strict=False))


def _at(place: dict[str, int], variable: Variable, array: np.ndarray) -> np.ndarray:
    return array[tuple(place.get(dim, slice(None)) for dim in variable.dims)]


def _flag_variables(along: list[Variable], subjects: list[Variable]) -> list[Variable]:
    """Flags that name the level or the time, that it names, or that name nothing else."""
    named = {name for each in subjects for name in each.attr("ancillary_variables").split()}
    owners = {"", *(fold(each.name) for each in subjects)}
    return [
        each
        for each in filter(_is_flag, along)
        if each.name in named or words.FLAG_NAME.sub("", fold(each.name)).strip() in owners
    ]


def _zone_attributes(time: Variable) -> dict[str, Any]:
    return {key: value for key, value in time.attrs.items() if "zone" in key.lower()}
