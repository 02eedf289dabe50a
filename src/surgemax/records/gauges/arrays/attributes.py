"""What attributes and small variables say about station, position, zone, unit and datum."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.arrays.variables import Variable
from surgemax.records.gauges.tables.header import Header, degrees, stated_unit, stated_zone
from surgemax.records.gauges.text.decoding import fold

# Folded names, the most specific first.
_NAMES = (
    "station name",
    "site name",
    "platform name",
    "station",
    "sdn station",
    "name",
    "site code",
)
_CODES = ("uhslc id", "station id", "station code", "platform code", "record id")
_LATITUDES = ("latitude", "lat", "station latitude", "geospatial lat min")
_LONGITUDES = ("longitude", "lon", "station longitude", "geospatial lon min")
_DATUMS = ("datum", "vertical datum", "sea level datum", "reference datum", "vertical reference")
_ZONES = ("time zone", "timezone", "tz")
_UHSLC_RESEARCH = ("version", "reference_code")
_ONE_PLACE = 0.01  # degrees
_NOTHING = re.compile(r"(?i)|none|nan|n/?a|unknown|<na>")


def header_from(
    attrs: Mapping[str, Any],
    level_attrs: Mapping[str, Any],
    variables: Sequence[Variable],
    place: Mapping[str, int],
    label: str,
    dims: Sequence[str] | None = None,
) -> Header:
    """Take each fact from a variable, else the level's attributes, else the data set's.

    `place` is the series' index along dimensions such as the station, and `dims` are the level's.
    """
    facts = {
        fold(str(key)): text
        for key, value in [*attrs.items(), *level_attrs.items()]
        if not _NOTHING.fullmatch(text := str(value).strip())
    }

    def is_own(variable: Variable) -> bool:
        return dims is None or not variable.dims or bool(set(dims) & set(variable.dims))

    for variable in sorted(variables, key=is_own):  # so that the level's own have the last word
        keys = [fold(variable.name), fold(variable.attr("standard_name"))]
        if variable.attr("cf_role") == "timeseries_id":
            keys.append("station")
        key = next((k for k in keys if k in _NAMES + _CODES + _LATITUDES + _LONGITUDES), None)
        if not key or (not is_own(variable) and _lists_others(variable, key)):
            continue
        if not _NOTHING.fullmatch(text := _value(variable, key, place, label)):
            facts[key] = text

    def first(keys: Sequence[str]) -> str | None:
        return next((facts[key] for key in keys if key in facts), None)

    zone, unit = first(_ZONES), first(("units", "unit"))
    # Each version of a UHSLC research record has its own zero, so it counts as another station.
    version, tied = (_uhslc_fact(variables, key, place, label) for key in _UHSLC_RESEARCH)
    return Header(
        name=first(_NAMES) or facts.get("platform code"),
        station=f"{first(_CODES)}{version.upper()}" if version else first(_CODES),
        latitude=degrees(first(_LATITUDES) or "", 90),
        longitude=degrees(first(_LONGITUDES) or "", 360),
        zone=stated_zone(zone) if zone else None,
        unit=stated_unit(unit) if unit else None,
        datum=first(_DATUMS) or ("station zero" if tied == "R" else None),
    )


def _lists_others(variable: Variable, key: str) -> bool:
    """A flow model also names and places its sources, weirs and cross-sections."""
    if key in (*_LATITUDES, *_LONGITUDES) and variable.stored.dtype.kind in "iuf":
        known = (numbers := variable.numbers())[~np.isnan(numbers)]
        return bool(len(known) and np.ptp(np.quantile(known, [0.25, 0.75])) > _ONE_PLACE)
    return len(set(variable.texts()) - {""}) > 1


def reference_offset(variables: Sequence[Variable], place: Mapping[str, int], label: str) -> float:
    """The millimetres that bring a UHSLC research record to the station's zero."""
    return float(_uhslc_fact(variables, "reference_offset", place, label) or 0)


def _uhslc_fact(
    variables: Sequence[Variable], name: str, place: Mapping[str, int], label: str
) -> str:
    named = {variable.name: variable for variable in variables}
    return _value(named[name], name, place, label) if {name, "uhslc_id"} <= set(named) else ""


def _value(variable: Variable, key: str, place: Mapping[str, int], label: str) -> str:
    index = tuple(
        slice(place[d], place[d] + 1) if d in place else slice(None) for d in variable.dims
    )
    own = Variable(variable.name, variable.dims, variable.attrs, lambda: variable.stored[index])
    if (
        key in (*_LATITUDES, *_LONGITUDES, "reference_offset")
        and variable.stored.dtype.kind in "iuf"
    ):
        known = (numbers := own.numbers().ravel())[~np.isnan(numbers)]
        return f"{np.median(known):.8f}" if len(known) else ""
    texts = sorted(set(own.texts() if variable.dims else variable.texts()) - {""})
    if len(texts) > 1:
        raise SurgemaxError(
            f"{label} holds several records: {variable.name!r} has {texts[0]!r} and {texts[1]!r}. "
            "Keep the entries of one.",
            code="several_series",
        )
    # A station dimension is often just numbered.
    return (
        "" if not texts or (key == "station" and variable.stored.dtype.kind in "iuf") else texts[0]
    )
