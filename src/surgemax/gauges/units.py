"""Settle a file's unit and convert to metres, questioning magnitudes that no sea has."""

import numpy as np

from surgemax.errors import SurgemaxError
from surgemax.gauges.basis import Basis
from surgemax.gauges.formats import UHSLC_CSV
from surgemax.gauges.notes import Notes
from surgemax.gauges.options import METRES_PER_UNIT, UNIT_NAMES, parse_units, setting
from surgemax.gauges.table import Table

_KEY = setting("units")
# All in metres. The middle half of the levels spans 9 m in the upper Bay of Fundy.
_WIDEST_MIDDLE_HALF = 12.0
_HIGHEST_ASSUMED_MEAN = 20.0
_HIGHEST_MEAN = 1000.0  # leaves room for lakes on a national datum
_FARTHEST_FROM_MEAN = 40.0
_NARROWEST_RANGE = 0.02
_NARROW_RANGE = 0.15
_ENOUGH_TO_JUDGE = 24  # values


def settle_unit(table: Table, stated: str | None, option: str | None, notes: Notes) -> Basis:
    """Take the unit from the file, else from the setting, else from the format's custom."""
    chosen = parse_units(option) if option else None
    if stated in METRES_PER_UNIT:
        notes.add(f"Took the unit, {UNIT_NAMES[stated]}, from {{n}} file(s)")
        return Basis("file", stated, chosen in (None, stated))
    if stated and (not chosen or stated in ("inch", "inches", "dm")):
        raise SurgemaxError(
            f"{table.label} gives its unit as {stated!r}. Levels must be in m, cm, mm or ft: "
            f"convert them, or set {_KEY} if it is one of these."
        )
    if chosen:
        notes.add(f"Applied the unit setting, {UNIT_NAMES[chosen]}, to {{n}} file(s)")
        return Basis("option", chosen)
    unit = "mm" if table.format == UHSLC_CSV else "m"
    notes.add(
        f"Assumed {UNIT_NAMES[unit]} for {{n}} file(s) with no stated unit; otherwise set {_KEY}"
    )
    return Basis("assumed", unit)


def to_metres(values: np.ndarray, unit: Basis, table: Table, notes: Notes) -> np.ndarray:
    """Convert values (NaN for gaps), rounding away the noise of the multiplication."""
    metres = values * METRES_PER_UNIT[unit.value]
    if unit.value != "m":
        metres = np.round(metres, 9)
    present = metres[~np.isnan(metres)]
    if len(present):
        # A prime stride picks no fixed hour of the day; exact quartiles would take much longer.
        some = present[:: 1 if len(present) < 100_000 else 31]
        lower, middle, upper = np.quantile(some, [0.25, 0.5, 0.75])
        _check_scale(present, middle, upper - lower, unit, table.label)
        if (wild := np.abs(metres - middle) > _FARTHEST_FROM_MEAN).any():
            row = wild.argmax()
            raise SurgemaxError(
                f"{table.where(row)}: the level {values[row]:.10g} {unit.value} is more than "
                f"{_FARTHEST_FROM_MEAN:g} m from the usual one. If it marks a gap, add it to "
                f"{setting('missing_values')}; otherwise correct it, or check {_KEY}."
            )
        _check_range(present, unit, table.label, notes)
    return metres + 0.0  # turns -0.0 into 0.0


def _check_scale(metres: np.ndarray, middle: float, spread: float, unit: Basis, label: str) -> None:
    too_large = spread > _WIDEST_MIDDLE_HALF or abs(middle) > _HIGHEST_MEAN
    if unit.origin == "assumed" and unit.value == "m":
        whole = len(metres) >= _ENOUGH_TO_JUDGE and spread > 2 and not (metres % 1).any()
        if too_large or whole or abs(middle) > _HIGHEST_ASSUMED_MEAN:
            raise SurgemaxError(
                f"{label} states no unit, and levels from {metres.min():g} to {metres.max():g} do "
                f"not look like metres. Set {_KEY} to m, cm, mm or ft; if a number marks gaps, "
                f"add it to {setting('missing_values')}."
            )
    elif too_large:
        raise SurgemaxError(
            f"{label}: read as {UNIT_NAMES[unit.value]}, the levels run from {metres.min():g} to "
            f"{metres.max():g} m, which no sea does. Check the file's header, {_KEY} and "
            f"{setting('missing_values')}."
        )


def _check_range(metres: np.ndarray, unit: Basis, label: str, notes: Notes) -> None:
    extent = np.ptp(metres)
    if unit.value not in ("cm", "mm") or len(metres) < _ENOUGH_TO_JUDGE or extent == 0:
        return
    in_whole_units = not (np.round(metres / METRES_PER_UNIT[unit.value], 6) % 1).any()
    if extent < _NARROWEST_RANGE and not in_whole_units:
        raise SurgemaxError(
            f"{label}: read as {UNIT_NAMES[unit.value]}, the levels vary by only "
            f"{1000 * extent:.2g} mm. Check the file's header and {_KEY}."
        )
    if extent < _NARROW_RANGE:
        sentence = f"Check {_KEY}: levels vary by less than {_NARROW_RANGE} m in {{n}} file(s)"
        notes.add(sentence, first=label)
