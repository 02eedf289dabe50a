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
USUAL_CODES = (*_NEVER_LEVELS, *_SOMETIMES_LEVELS)
FLOAT_FILL = 1e20  # NetCDF's fill values are larger still


def sentinel_rows(values: np.ndarray, declared: Sequence[float], notes: Notes) -> np.ndarray:
    """Mask the sentinels among values in the file's own unit."""
    certain = [*_NEVER_LEVELS, *declared]
    # Rounding finds sentinels that have been through single precision.
    rounded = np.round(np.clip(values, -FLOAT_FILL, FLOAT_FILL), 4)
    certain = [round(value, 4) if abs(value) < FLOAT_FILL else value for value in certain]
    certain += [FLOAT_FILL, -FLOAT_FILL]
    suspect = np.isin(rounded, [*certain, *_SOMETIMES_LEVELS])
    gaps = np.zeros(len(values), bool)
    others = values[~suspect & ~np.isnan(values)] if suspect.any() else values
    for value in np.unique(rounded[suspect]).tolist():
        rows = rounded == value
        if value in certain or not _is_plausible_level(value, int(rows.sum()), others):
            gaps |= rows
            notes.add(
                f"Dropped {{n}} row(s) with the missing-value code {value:g}",
                rows.sum(),
                code="missing_code",
            )
        elif value not in (99, -99, 999):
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


def _is_plausible_level(value: float, count: int, others: np.ndarray) -> bool:
    if not len(others):
        return False
    low, high = np.quantile(others, [0.01, 0.99])
    nearby = others[np.abs(others - value) <= _SOMETIMES_LEVELS[value] * (high - low)]
    return bool(len(nearby)) and count <= 3 + 3 * np.unique(nearby, return_counts=True)[1].max()
