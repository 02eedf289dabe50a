"""Settle a file's unit and convert to metres, refusing implausible magnitudes."""

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.lengths import UNIT_NAMES
from surgemax.records.gauges.joining.basis import Basis
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import METRES_PER_UNIT, example, parse_units, setting
from surgemax.records.gauges.problems import Problems
from surgemax.records.gauges.tables.formats import UHSLC_CSV
from surgemax.records.gauges.tables.table import Table

_KEY = setting("units")
_OVERRULE = f"{example('overrule', 'units')} (`overrule`)"
# All in metres. The middle half of the levels spans 9 m in the upper Bay of Fundy.
_WIDEST_MIDDLE_HALF = 12.0
_HIGHEST_ASSUMED_MEAN = 20.0
_HIGHEST_MEAN = 1000.0  # leaves room for lakes on a national datum
_FARTHEST_FROM_MEAN = 40.0
_NARROWEST_RANGE = 0.02
_NARROW_RANGE = 0.15
_MOST_CODES = 4
_ENOUGH_TO_JUDGE = 24  # values


def likely_unit(table: Table, stated: str | None, option: str | None) -> str:
    """The unit that `settle_unit` will take, unless it refuses."""
    if stated in METRES_PER_UNIT:
        return stated
    return parse_units(option) if option else "mm" if table.format == UHSLC_CSV else "m"


def settle_unit(table: Table, stated: str | None, option: str | None, notes: Notes) -> Basis:
    """Take the unit from the file, else from the setting, else from the format's custom."""
    chosen = parse_units(option) if option else None
    if stated in METRES_PER_UNIT:
        notes.routine(
            f"Took the unit, {UNIT_NAMES[stated]}, from {{n}} file(s)", code="stated_unit"
        )
        return Basis("file", stated, chosen in (None, stated))
    if stated and (not chosen or stated in ("in", "dm") or " or " in stated):
        remedy = f"set {_KEY} if it is one of these"
        if " or " in stated:
            remedy = f"set {setting('rows')} to choose the rows that hold levels"
        elif stated in ("in", "dm"):
            remedy = f"set {_KEY} and {_OVERRULE} if the file is wrong"
        raise SurgemaxError(
            f"{table.label} gives its unit as {UNIT_NAMES.get(stated, stated)!r}. Levels must be "
            f"in m, cm, mm or ft: convert them, or {remedy}.",
            code="unknown_unit",
        )
    if chosen:
        notes.add(
            f"Applied the unit setting, {UNIT_NAMES[chosen]}, to {{n}} file(s)", code="set_unit"
        )
        return Basis("option", chosen)
    unit = likely_unit(table, None, None)
    notes.add(
        f"Assumed {UNIT_NAMES[unit]} for {{n}} file(s) with no stated unit; otherwise set {_KEY}",
        code="assumed_unit",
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
        problems = Problems(table.label)
        with problems.gather():
            _check_outliers(
                values, np.abs(metres - middle) > _FARTHEST_FROM_MEAN, middle, unit, table
            )
        with problems.gather():
            _check_range(present, unit, table.label, notes)
        if problems:
            raise problems.refusal()
    return metres + 0.0  # turns -0.0 into 0.0


def _check_outliers(
    values: np.ndarray, far: np.ndarray, middle: float, unit: Basis, table: Table
) -> None:
    if not far.any():
        return
    codes = [f"{code:.10g}" for code in np.unique(values[far])]
    bounds = (middle + np.array([-1, 1]) * (_FARTHEST_FROM_MEAN - 1)) / METRES_PER_UNIT[unit.value]
    remedy = (
        f"{setting('valid_range')}, as in {example('valid_range', *(f'{b:.0f}' for b in bounds))}"
    )
    if len(codes) <= _MOST_CODES:
        listed = " ".join(example("missing_values", code) for code in codes)
        remedy = f"{setting('missing_values')}, as in {listed}, or {remedy}"
    which = codes[0] if len(codes) == 1 else f"from {codes[0]} to {codes[-1]}"
    raise SurgemaxError(
        f"{table.where(far.argmax())}: {far.sum():,} of the levels, this one first, lie more "
        f"than {_FARTHEST_FROM_MEAN:g} m from the usual one ({which} {unit.value}). "
        f"To make gaps of them all, set {remedy}.",
        code="far_levels",
    )


def _check_scale(metres: np.ndarray, middle: float, spread: float, unit: Basis, label: str) -> None:
    too_large = spread > _WIDEST_MIDDLE_HALF or abs(middle) > _HIGHEST_MEAN
    if unit.origin == "assumed" and unit.value == "m":
        whole = len(metres) >= _ENOUGH_TO_JUDGE and spread > 2 and not (metres % 1).any()
        if too_large or whole or abs(middle) > _HIGHEST_ASSUMED_MEAN:
            raise SurgemaxError(
                f"{label} states no unit, and levels from {metres.min():g} to {metres.max():g} do "
                f"not look like metres. {_unit_advice(metres, unit)}",
                code="wrong_unit",
            )
    elif too_large:
        raise SurgemaxError(
            f"{label}: read as {UNIT_NAMES[unit.value]}, the levels run from {metres.min():g} to "
            f"{metres.max():g} m, which no sea does. {_unit_advice(metres, unit)}",
            code="wrong_unit",
        )


def _check_range(metres: np.ndarray, unit: Basis, label: str, notes: Notes) -> None:
    if unit.value not in ("cm", "mm") or len(metres) < _ENOUGH_TO_JUDGE:
        return
    if not 0 < (extent := np.ptp(metres)) < _NARROW_RANGE:
        return
    in_whole_units = not (np.round(metres / METRES_PER_UNIT[unit.value], 6) % 1).any()
    # No gauge resolves fractions of a millimetre.
    too_fine = unit.origin == "file" and (np.round(metres * 1e3, 5) % 1).any()
    if too_fine or (extent < _NARROWEST_RANGE and not in_whole_units):
        raise SurgemaxError(
            f"{label}: read as {UNIT_NAMES[unit.value]}, the levels vary by only "
            f"{1000 * extent:.3g} mm. {_unit_advice(metres, unit)}",
            code="wrong_unit",
        )
    sentence = f"Check {_KEY}: levels vary by less than {_NARROW_RANGE} m in {{n}} file(s)"
    notes.add(sentence, first=label, code="narrow_range")


def _unit_advice(metres: np.ndarray, unit: Basis) -> str:
    """Name the units that give plausible levels, or else the number that marks gaps."""
    values = np.round(metres / METRES_PER_UNIT[unit.value], 6)
    codes, counts = np.unique(values, return_counts=True)
    if (
        counts.max() > len(values) / 5
        and counts.argmax() in (0, len(codes) - 1)
        and len(values) > 9
    ):
        code = example("missing_values", f"{codes[counts.argmax()]:.10g}")
        return (
            f"If the commonest number marks gaps, set {setting('missing_values')}: {code}. "
            f"Also check {_KEY}."
        )
    low, lower, middle, upper, high = np.quantile(values, [0.01, 0.25, 0.5, 0.75, 0.99])
    fitting = [
        f"{example('units', name)} gives a range of {(high - low) * size:.3g} m"
        for name, size in METRES_PER_UNIT.items()
        if _NARROWEST_RANGE < (high - low) * size < 2 * _WIDEST_MIDDLE_HALF
        and (upper - lower) * size <= _WIDEST_MIDDLE_HALF
        and abs(middle) * size <= _HIGHEST_MEAN
        and (name != unit.value or unit.origin == "assumed")
    ]
    overrule = f" and add {_OVERRULE}, as the file states its own" if unit.origin == "file" else ""
    if not fitting:
        return f"Check the level's column and {_KEY}, or set {setting('valid_range')}."
    return f"Set {_KEY}{overrule}: {'; '.join(fitting)}."
