"""Find the time, the level and its flags among CF variables."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.arrays.attributes import header_from, reference_offset
from surgemax.records.gauges.arrays.variables import Variable
from surgemax.records.gauges.levels.choice import Candidate, best_levels, preferred, surge_among
from surgemax.records.gauges.levels.flags import cf_verdicts
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import (
    METRES_PER_UNIT,
    UNIT_SPELLINGS,
    ReadOptions,
    example,
    setting,
)
from surgemax.records.gauges.readings import Readings, entries, plain_stamps
from surgemax.records.gauges.tables.columns import note_downward
from surgemax.records.gauges.tables.header import stated_unit
from surgemax.records.gauges.tables.selection import wanted_values
from surgemax.records.gauges.text.decoding import fold

_STANDARD_LEVEL = re.compile(r"(?:sea|water)_surface_(?:height|elevation)(?!.*(?:due_to|tid))")
_PREDICTED = re.compile(
    r"(?<!non )\btidal sea surface height|due to .*\btide\b|\b(?:predict|forecast)"
)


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
    described = {each.name: each.description for each in along if not _is_flag(each)}
    level = _level_variable(along, options.level_column or surge_among(described, options), label)
    notes.routine(
        f"Took the time from {time.name!r} and the level from {level.name!r} in {{n}} file(s)",
        code="columns",
    )
    note_downward(level.name, notes)
    if _is_predicted(level):
        text = f"{level.name!r} is described as predicted tide. Check that it holds observations"
        notes.add(Message(text, Weight.REVIEW, code="predicted_tide"))
    numbers = level.numbers()
    place = _sole_series(level, numbers, time.dims[-1], variables, options, label)
    if options.time_format:
        time = replace(time, attrs={**time.attrs, "units": options.time_format})
    clock, zone = time.times(label)
    clock, values = _at(place, time, clock), _at(place, level, numbers)
    low, high = level.valid_range()
    sentence = f"Dropped {{n}} value(s) outside the declared valid range, {low:g} to {high:g}"
    verdicts = {sentence: (values < low) | (values > high)}
    verdicts |= _flag_verdicts(along, level, time, place, options, label)
    if shift := reference_offset(variables, place, label):
        notes.add(
            f"Added the reference offset, {shift:g} mm, in {{n}} file(s)", code="reference_offset"
        )
        size = METRES_PER_UNIT.get(stated_unit(level.attr("units")), METRES_PER_UNIT["mm"])
        values = values + shift * METRES_PER_UNIT["mm"] / size
    said = {**attrs, **_zone_attributes(time)}
    header = header_from(said, level.attrs, variables, place, label, level.dims)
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
    found = preferred(
        found,
        lambda each: each.stored.size > 1,
        lambda each: each.attr("axis") == "T" or each.attr("standard_name") == "time",
        lambda each: each.dims == (each.name,) or fold(each.name) == "time",
    )
    return _one(found, arrays, "time", label)


def _level_variable(along: list[Variable], choice: str | None, label: str) -> Variable:
    numeric = [each for each in along if each.stored.dtype.kind in "iuf"]
    if choice is not None:
        return _one([each for each in numeric if each.name == choice], numeric, "level", label)
    candidates = {
        index: Candidate(fold(each.name), each.description, _is_standard(each))
        for index, each in enumerate(numeric)
        if not (_is_flag(each) or _is_predicted(each))
    }
    best = [numeric[index] for index in best_levels(candidates)]
    predicted = [each for each in numeric if _is_predicted(each)]
    if predicted and not any(map(_could_be_level, best)):
        raise SurgemaxError(
            f"{label}: {predicted[0].name!r} is described as predicted tide, and no variable as "
            f"an observed level. Download observations, or set {setting('level_column')}.",
            code="predicted_tide",
        )
    return _one(best, numeric, "level", label)


def _could_be_level(variable: Variable) -> bool:
    unit = variable.attr("units").lower()
    return unit in ("", *UNIT_SPELLINGS) or bool(words.LEVEL_NAME.search(variable.description))


def _is_predicted(variable: Variable) -> bool:
    return bool(_PREDICTED.search(variable.description))


def _is_standard(variable: Variable) -> bool:
    return bool(_STANDARD_LEVEL.match(variable.attr("standard_name")))


def _is_flag(variable: Variable) -> bool:
    return "flag_meanings" in variable.attrs or bool(words.FLAG_NAME.search(fold(variable.name)))


def _one(found: list[Variable], among: list[Variable], what: str, label: str) -> Variable:
    if len(found) == 1:
        return found[0]
    if not among:
        raise SurgemaxError(
            f"{label} holds no series of water levels. Give a tide-gauge record.", code="no_data"
        )
    listed = " or ".join(repr(each.name) for each in found)
    problem = f"the {what} could be {listed}" if found else f"found no variable for the {what}"
    raise SurgemaxError(
        f"{label}: {problem}. Set {setting(f'{what}_column')} to a variable's name. "
        f"The variables are {', '.join(repr(each.name) for each in among)}."
    )


def _sole_series(
    level: Variable,
    numbers: np.ndarray,
    time_dim: str,
    variables: list[Variable],
    options: ReadOptions,
    label: str,
) -> dict[str, int]:
    """Return the index along each other dimension (depth, station) of the series to read."""
    others = [dim for dim in level.dims if dim != time_dim]
    if 0 in numbers.shape:
        raise SurgemaxError(f"{label} holds no data. Download or export it again.", code="no_data")
    filled = np.argwhere(np.atleast_1d(~np.isnan(numbers).all(axis=level.dims.index(time_dim))))
    places = [dict(zip(others, index.tolist(), strict=False)) for index in filled]
    if not places:
        return dict.fromkeys(others, 0)
    described = [_describe(place, variables) for place in places]
    wanted = wanted_values(options.rows or ())
    chosen = [
        place
        for place, said in zip(places, described, strict=True)
        if all(said.get(key) in values for key, values in wanted.items())
    ]
    if len(chosen) == 1:
        return chosen[0]
    differing = [key for key in described[0] if len({said[key] for said in described}) > 1]
    if not differing:
        raise SurgemaxError(f"{label} holds one series. Remove {setting('rows')}.")
    key = max(differing, key=lambda key: "name" in key.lower())
    listed = ", ".join(repr(said[key]) for said in described[:20])
    raise SurgemaxError(
        f"{label}: {level.name!r} holds {len(places)} series, whose {key} is {listed}. Set "
        f"{setting('rows')} to one, such as {example('rows', f'{key}={described[0][key]}')}.",
        code="several_series",
    )


def _describe(place: dict[str, int], variables: list[Variable]) -> dict[str, str]:
    """A series' number from 1 along each dimension, unless a variable names it there."""
    said = {dim: str(index + 1) for dim, index in place.items()}
    for each in variables:
        is_label = len(each.dims) == 1 or (len(each.dims) == 2 and each.stored.dtype == "S1")
        if is_label and each.dims[0] in place and len(texts := each.texts()) > place[each.dims[0]]:
            said[each.name] = texts[place[each.dims[0]]]
    return said


def _at(place: dict[str, int], variable: Variable, array: np.ndarray) -> np.ndarray:
    return array[tuple(place.get(dim, slice(None)) for dim in variable.dims)]


def _flag_verdicts(
    along: list[Variable],
    level: Variable,
    time: Variable,
    place: dict[str, int],
    options: ReadOptions,
    label: str,
) -> dict[str, np.ndarray]:
    flags, chosen = _flag_variables(along, [level, time]), None
    if options.flag_column or options.bad_flags:
        named = [each for each in along if each.name == options.flag_column]
        chosen = _one(named if options.flag_column else flags, along, "flag", label)
        if not options.bad_flags:
            raise SurgemaxError(f"{label}: also set {setting('bad_flags')}, to say which are bad.")
        flags = [chosen, *(each for each in flags if each is not chosen)]
    verdicts: dict[str, np.ndarray] = {}
    for flag in flags:
        if set(flag.dims) <= set(level.dims):
            bad = options.bad_flags if flag is chosen else None
            for note, rows in cf_verdicts(
                flag.name, flag.attrs, _at(place, flag, flag.stored), bad
            ):
                verdicts[note] = verdicts.get(note, False) | rows
    return verdicts


def _flag_variables(along: list[Variable], subjects: list[Variable]) -> list[Variable]:
    """Flags that name the level or the time, that it names, or that name nothing else."""
    named = {name for each in subjects for name in each.attr("ancillary_variables").split()}
    owners = {"", "use", *(fold(each.name) for each in subjects)}
    return [
        each for each in filter(_is_flag, along) if each.name in named or _owner(each) in owners
    ]


def _owner(flag: Variable) -> str:
    return words.FLAG_NAME.sub("", fold(flag.name)).replace("seadatanet", "").strip()


def _zone_attributes(time: Variable) -> dict[str, Any]:
    return {key: value for key, value in time.attrs.items() if "zone" in key.lower()}
