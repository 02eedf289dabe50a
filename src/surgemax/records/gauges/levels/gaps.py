"""Find the values that stand for "no measurement": sentinels and the providers' flags."""

from collections.abc import Sequence

import numpy as np

from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import setting

_NEVER_LEVELS = (
    -32767,
    -32768,
    32767,
    -99.9999,
    -9999,
    99999,
    -99999,
    999999,
    -999999,
    999999999,
    -999999999,
)
# These can also be true levels (999 mm), so each counts as a gap only if it stands apart from
# the other values by more than this share of their range, or is far commoner than they are.
_SOMETIMES_LEVELS: dict[float, float] = {
    **dict.fromkeys((99, -99, 999, -999), 0.5),
    **dict.fromkeys((9999, 9.999, -9.999, -9.99, -32.767), 0.05),
    **{
        sign * value: 0.05
        for sign in (1, -1)
        for value in (99.9, 99.99, 99.999, 999.9, 999.99, 999.999, 9999.9, 9999.99)
    },
}
_FLOAT_FILL = 1e20  # NetCDF's fill values are larger still
_NEAREST = 20  # values, whose repeats show how often chance gives the same one


def sentinel_rows(
    values: np.ndarray, declared: Sequence[float], notes: Notes, any_quantity: bool = False
) -> np.ndarray:
    """Mask the sentinels among values in the file's own unit.

    Of `any_quantity`, nothing is known: 32767 may be a true flow, and 99.9 the record rainfall.
    """
    certain = [*declared, *(() if any_quantity else _NEVER_LEVELS)]
    is_plausible = _is_plausible_value if any_quantity else _is_plausible_level
    # Rounding finds sentinels that have been through single precision.
    rounded = np.round(np.clip(values, -_FLOAT_FILL, _FLOAT_FILL), 4)
    certain = [round(value, 4) if abs(value) < _FLOAT_FILL else value for value in certain]
    certain += [_FLOAT_FILL, -_FLOAT_FILL]
    suspect = np.isin(rounded, [*certain, *_NEVER_LEVELS, *_SOMETIMES_LEVELS])
    gaps = np.zeros(len(values), bool)
    others = values[~suspect & ~np.isnan(values)] if suspect.any() else values
    for value in np.unique(rounded[suspect]).tolist():
        rows = rounded == value
        if value in certain or not is_plausible(value, int(rows.sum()), others):
            gaps |= rows
            notes.add(
                f"Dropped {{n}} row(s) with the missing-value code {value:g}",
                rows.sum(),
                code="missing_code",
            )
        elif not any_quantity and value not in (99, -99, 999):
            sentence = (
                f"Kept {{n}} level(s) of {value:g}, which blend in with the others; "
                f"if it marks gaps, add it to {setting('missing_values')}"
            )
            notes.add(sentence, rows.sum(), code="kept_code")
    return gaps


def rejected_rows(verdicts: dict[str, np.ndarray], present: np.ndarray, notes: Notes) -> np.ndarray:
    """Count each verdict on the values that are `present`, and mask those that it drops."""
    rejected = np.zeros(len(present), bool)
    for verdict, marked in verdicts.items():
        rows = marked & present & ~rejected
        if verdict.startswith("Dropped"):
            notes.add(verdict, rows.sum(), code="flagged_dropped")
            rejected |= rows
        else:
            notes.add(verdict, rows.sum(), code="flagged_kept")
    return rejected


def _is_plausible_value(value: float, count: int, others: np.ndarray) -> bool:
    if not len(others):
        return False
    low, high = others.min(), others.max()
    is_apart = not 2 * low - high <= value <= 2 * high - low or value < 0 <= low
    return not (is_apart or is_too_common(value, count, others))


def is_too_common(value: float, count: int, others: np.ndarray) -> bool:
    """Whether `count` repeats of a value are far more than those nearest to it have."""
    numbers, counts = np.unique(others, return_counts=True)
    return bool(count > 3 + 3 * counts[np.argsort(np.abs(numbers - value))[:_NEAREST]].max())


def _is_plausible_level(value: float, count: int, others: np.ndarray) -> bool:
    if not len(others):
        return False
    low, high = np.quantile(others, [0.01, 0.99])
    nearby = others[np.abs(others - value) <= _SOMETIMES_LEVELS[value] * (high - low)]
    return bool(len(nearby)) and count <= 3 + 3 * np.unique(nearby, return_counts=True)[1].max()
