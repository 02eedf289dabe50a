"""Find the values that stand for "no measurement": sentinels and the providers' flags."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from surgemax.gauges.decoding import fold
from surgemax.gauges.formats import NOAA_CSV
from surgemax.gauges.notes import Notes
from surgemax.gauges.options import setting
from surgemax.gauges.replies import NOAA_JSON
from surgemax.gauges.table import Table, distinct

_NEVER_LEVELS = (-32767, -32768, 32767, -99.9999, -9999, 99999, -99999, 999999, -999999)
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
_OCEANSITES = {"3": "bad", "4": "bad", "8": "interpolated", "9": "missing"}
_BAD_WORDS = {"bad", "suspect", "doubtful", "invalid", "rejected", "fail", "failed", "missing"}


def sentinel_rows(values: np.ndarray, declared: Sequence[float], notes: Notes) -> np.ndarray:
    """Mask the sentinels among values in the file's own unit."""
    certain = [*_NEVER_LEVELS, *declared]
    # Rounding finds sentinels that have been through single precision.
    rounded = np.round(np.clip(values, -_FLOAT_FILL, _FLOAT_FILL), 4)
    certain = [round(value, 4) if abs(value) < _FLOAT_FILL else value for value in certain]
    certain += [_FLOAT_FILL, -_FLOAT_FILL]
    suspect = np.isin(rounded, [*certain, *_SOMETIMES_LEVELS])
    gaps = np.zeros(len(values), bool)
    others = values[~suspect & ~np.isnan(values)] if suspect.any() else values
    for value in np.unique(rounded[suspect]).tolist():
        rows = rounded == value
        if value in certain or not _blends_in(value, int(rows.sum()), others):
            gaps |= rows
            notes.add(f"Dropped {{n}} row(s) with the missing-value code {value:g}", rows.sum())
        elif value not in (99, -99, 999):
            sentence = (
                f"Kept {{n}} level(s) of {value:g}, which blend in with the others; "
                f"if it marks gaps, add it to {setting('missing_values')}"
            )
            notes.add(sentence, rows.sum())
    return gaps


def flagged_rows(table: Table, present: np.ndarray, notes: Notes) -> np.ndarray:
    """Mask the values, among those `present`, that the provider's flags reject."""
    return rejected_rows(table_verdicts(table, notes), present, notes)


def rejected_rows(verdicts: dict[str, np.ndarray], present: np.ndarray, notes: Notes) -> np.ndarray:
    """Count each verdict on the values that are `present`, and mask those that it drops."""
    rejected = np.zeros(len(present), bool)
    for verdict, marked in verdicts.items():
        rows = marked & present & ~rejected
        notes.add(verdict, rows.sum())
        if verdict.startswith("Dropped"):
            rejected |= rows
    return rejected


def table_verdicts(table: Table, notes: Notes) -> dict[str, np.ndarray]:
    """Map what the flag columns say to the rows of which they say it."""
    found: dict[str, np.ndarray] = {}
    for column, title in enumerate(table.names):
        rule = _flag_rule(fold(title), table.format)
        if rule is None:
            continue
        texts, index = distinct(table.columns[column])
        verdicts = [rule(text.removesuffix(".0")) for text in texts]
        for verdict in filter(None, dict.fromkeys(verdicts)):
            rows = np.array([each == verdict for each in verdicts])[index]
            found[verdict] = found.get(verdict, False) | rows
        if rule is _other_flag and len(texts) > 1:
            notes.add(f"Did not apply the codes in column {title!r}, whose meaning is unknown")
    return found


def cf_verdicts(
    name: str, attrs: Mapping[str, Any], codes: np.ndarray
) -> Iterator[tuple[str, np.ndarray]]:
    """Judge a CF flag variable by its `flag_meanings`, or else by the custom for its name."""
    listed = re.findall(r"-?\d+", " ".join(map(str, np.ravel(attrs.get("flag_values", [])))))
    meanings = dict(zip(listed, str(attrs.get("flag_meanings", "")).split(), strict=False))
    if not meanings and name.endswith("_QC"):
        meanings = _OCEANSITES
    rule = _flag_rule(fold(name), "") or _other_flag
    for code in np.unique(codes).tolist():
        text = (code.decode(errors="replace") if isinstance(code, bytes) else str(code)).strip()
        text = text.removesuffix(".0")
        if verdict := _by_meaning(meanings.get(text, "")) if meanings else rule(text):
            yield verdict, codes == code
        elif not meanings and rule is _other_flag and (codes != code).any():
            yield f"Did not apply the codes in {name!r}, whose meaning is unknown", codes == code


def _by_meaning(meaning: str) -> str | None:
    if _BAD_WORDS & set(fold(meaning).split()):
        return _other_flag("bad")
    return _gesla_quality("2") if "interpolated" in meaning.lower() else None


def _blends_in(value: float, count: int, others: np.ndarray) -> bool:
    if not len(others):
        return False
    low, high = np.quantile(others, [0.01, 0.99])
    nearby = others[np.abs(others - value) <= _SOMETIMES_LEVELS[value] * (high - low)]
    return bool(len(nearby)) and count <= 3 + 3 * np.unique(nearby, return_counts=True)[1].max()


def _flag_rule(name: str, file_format: str) -> Callable[[str], str | None] | None:
    """Return the function that turns a flag in the column `name` into a note, if there is one."""
    rules = {
        "flag1": _gesla_quality,
        "qc flag": _gesla_quality if file_format.startswith("GESLA") else _other_flag,
        "flag2": _gesla_use,
        "use flag": _gesla_use,
        "qc flag code": _iwls_quality,
        "qcflagcode": _iwls_quality,
    }
    if file_format == NOAA_JSON:
        rules["f"] = _noaa_flags
    if file_format == NOAA_CSV:
        rules |= dict.fromkeys("ifrl", _noaa_flags)
    is_flag = {"flag", "flags", "qc", "qa", "quality", "qualite"} & set(name.split())
    return rules.get(name, _other_flag if is_flag else None)


def _gesla_quality(flag: str) -> str | None:
    if flag in ("3", "4", "5"):
        return "Dropped {n} value(s) flagged as doubtful, wrong or missing"
    return "Kept {n} value(s) flagged as interpolated" if flag == "2" else None


def _gesla_use(flag: str) -> str | None:
    return "Dropped {n} value(s) flagged as not for analysis" if flag == "0" else None


def _iwls_quality(flag: str) -> str | None:
    return "Dropped {n} value(s) flagged as suspect" if flag in ("3", "4") else None


def _noaa_flags(flag: str) -> str | None:
    # "Limit exceeded" is set at the height of real hurricanes, the very values that matter.
    if "1" in flag.split(","):
        return 'Kept the levels under {n} NOAA flag(s) for "inferred" or "limit exceeded"'
    return None


def _other_flag(flag: str) -> str | None:
    return "Dropped {n} value(s) flagged as bad" if flag.lower() in _BAD_WORDS else None
