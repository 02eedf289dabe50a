"""What quality flags say about the levels, as `verdicts`: notes and the rows they concern."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, example, setting
from surgemax.records.gauges.tables.columns import chosen_column
from surgemax.records.gauges.tables.formats import NOAA_CSV
from surgemax.records.gauges.tables.replies import NOAA_JSON
from surgemax.records.gauges.tables.table import Table, distinct
from surgemax.records.gauges.text.decoding import fold

BAD = "Dropped {n} value(s) flagged as bad"
INTERPOLATED = "Kept {n} value(s) flagged as interpolated"
_OCEANSITES = {"3": "bad", "4": "bad", "8": "interpolated", "9": "missing"}
_BAD_WORDS = {"bad", "suspect", "doubtful", "invalid", "rejected", "fail", "failed", "missing"}
_USABLE = re.compile(
    r"(?:probably )?(?:good|pass|passed|correct|ok|valid|nominal)(?: data| value)?"
    r"|no (?:qc|quality control)(?: \w+)?|not evaluated|unchecked"
)
_CODE = re.compile(r"-?\d{1,3}(?:\.0)?|[^\d\s]{1,2}")
_MOST_CODES = 10
_HOW = f"to drop some, set {setting('flag_column')} and {setting('bad_flags')}"

Rule = Callable[[str], str | None]


def table_verdicts(
    table: Table, taken: Sequence[int], options: ReadOptions, notes: Notes
) -> dict[str, np.ndarray]:
    """Apply the user's flags and the known ones, and mention the others. `taken` are no flags."""
    rules = {c: _flag_rule(fold(name), table.format) for c, name in enumerate(table.names)}
    unknown = unknown_flags(table, taken)
    if options.flag_column is not None or options.bad_flags:
        chosen = _chosen_flags(table, unknown, options)
        rules[chosen] = _listed_as_bad(options.bad_flags or ())
        unknown = [column for column in unknown if column != chosen]
    for column in unknown:
        sentence = f"Did not apply the codes in column {table.title(column)} of {{n}} file(s)"
        notes.add(
            f"{sentence}, whose meaning is unknown; {_HOW}",
            first=_tally(table, column),
            code="unknown_flags",
        )
    found: dict[str, np.ndarray] = {}
    for column, rule in rules.items():
        if rule is not None:
            texts, index = distinct(table.columns[column])
            verdicts = [rule(text.removesuffix(".0")) for text in texts]
            for verdict in filter(None, dict.fromkeys(verdicts)):
                rows = np.array([each == verdict for each in verdicts])[index]
                found[verdict] = found.get(verdict, False) | rows
            if options.bad_flags and column == chosen and not any(verdicts):
                notes.add(
                    "Found none of the bad flags in {n} file(s)",
                    1,
                    _tally(table, column),
                    code="no_bad_flags",
                )
    return found


def unknown_flags(table: Table, taken: Sequence[int]) -> list[int]:
    """The columns that are named like flags or hold a few short codes, in no known scheme."""
    found = []
    for column, (title, cells) in enumerate(zip(table.names, table.samples, strict=True)):
        name = fold(title)
        if column in taken or not cells or _flag_rule(name, table.format) not in (None, _in_words):
            continue
        if words.FLAG_NAME.search(name) or (
            not words.OTHER_NAME.search(name)
            and not any(part.fullmatch(name) for part in words.TIME_PARTS.values())
            and all(map(_CODE.fullmatch, cells))
            and 1 < len(distinct(table.columns[column])[0]) <= min(_MOST_CODES, len(table) / 3)
        ):
            found.append(column)
    return found


def flag_advice(table: Table, column: int) -> str:
    """Say how to use a column that looks like flags."""
    return (
        f"column {table.title(column)} looks like quality flags ({_tally(table, column)}). If "
        f"some mark bad levels, add {example('flag_column', table.name_or_number(column))} and "
        "--bad-flag for each (`flag_column`, `bad_flags`)."
    )


def cf_verdicts(
    name: str, attrs: Mapping[str, Any], codes: np.ndarray, bad: Sequence[str] | None = None
) -> Iterator[tuple[str, np.ndarray]]:
    """Interpret a flag variable by the `bad` codes, its `flag_meanings`, or else its name."""
    meanings = _meanings(attrs) or (_OCEANSITES if name.endswith("_QC") else {})
    rule = _listed_as_bad(bad) if bad else _flag_rule(fold(name), "") or _in_words
    for code in np.unique(codes).tolist():
        text = (code.decode(errors="replace") if isinstance(code, bytes) else str(code)).strip()
        text = text.removesuffix(".0")
        meaning = "" if bad else fold(meanings.get(text, ""))
        if _USABLE.fullmatch(meaning):
            continue
        if verdict := _by_meaning(meaning) or rule(text):
            yield verdict, codes == code
        elif rule is _in_words and meaning:
            sentence = f"Kept {{n}} value(s) flagged {meanings[text]!r} in {name!r}"
            yield f"{sentence}, which is not understood; {_HOW}", codes == code
        elif rule is _in_words and meanings is not _OCEANSITES:
            sentence = f"Did not apply the codes in {name!r}, whose meaning is unknown; {_HOW}"
            yield sentence, codes == code


def _meanings(attrs: Mapping[str, Any]) -> dict[str, str]:
    """Pair codes and meanings, but not if their numbers differ: the pairs would be a guess."""
    listed = re.findall(
        r"-?\d+(?:\.0*)?", " ".join(map(str, np.ravel(attrs.get("flag_values", []))))
    )
    said = " ".join(map(str, np.ravel(attrs.get("flag_meanings", []))))
    for phrases in (re.split(r"\s*[,;]\s*", said), said.split()):
        if said and len(phrases) == len(listed):
            return dict(zip((code.split(".")[0] for code in listed), phrases, strict=True))
    return {}


def _tally(table: Table, column: int) -> str:
    texts, index = distinct(table.columns[column])
    counts = np.bincount(index)
    commonest = np.argsort(-counts, kind="stable")[:_MOST_CODES]
    return ", ".join(f"{texts[code][:30]!r} in {counts[code]:,}" for code in commonest) + " rows"


def _chosen_flags(table: Table, unknown: list[int], options: ReadOptions) -> int:
    if options.flag_column is None and len(unknown) == 1:
        return unknown[0]
    if options.flag_column is None:
        raise SurgemaxError(
            f"{table.label}: set {setting('flag_column')} to the flags' column.", code="bad_setting"
        )
    column = chosen_column(table, options.flag_column, "flag_column")
    if not options.bad_flags:
        raise SurgemaxError(
            f"{table.label}: set {setting('bad_flags')} to the flags that mark a bad level. "
            f"Column {table.title(column)} has {_tally(table, column)}.",
            code="bad_setting",
        )
    return column


def _listed_as_bad(bad: Sequence[str]) -> Rule:
    def plain(flag: str) -> str:
        return re.sub(r"^0+(?=\d)|\.0+$", "", flag.strip()).casefold()

    listed = {plain(part) for flag in map(str, bad) for part in (flag, *flag.split(","))}
    return lambda flag: BAD if plain(flag) in listed else None


def _by_meaning(meaning: str) -> str | None:
    if _BAD_WORDS & set(meaning.split()):
        return BAD
    return INTERPOLATED if "interpolated" in meaning else None


def _flag_rule(name: str, file_format: str) -> Rule | None:
    """Return the function that turns a flag in the column `name` into a note, if there is one."""
    rules = {
        "flag1": _gesla_quality,
        "qc flag": _gesla_quality if file_format.startswith("GESLA") else _in_words,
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
    return rules.get(name, _in_words if is_flag else None)


def _gesla_quality(flag: str) -> str | None:
    if flag in ("3", "4", "5"):
        return "Dropped {n} value(s) flagged as doubtful, wrong or missing"
    return INTERPOLATED if flag == "2" else None


def _gesla_use(flag: str) -> str | None:
    return "Dropped {n} value(s) flagged as not for analysis" if flag == "0" else None


def _iwls_quality(flag: str) -> str | None:
    return "Dropped {n} value(s) flagged as suspect" if flag in ("3", "4") else None


def _noaa_flags(flag: str) -> str | None:
    # "Limit exceeded" is set at the height of real hurricanes, the very values that matter.
    if "1" in flag.split(","):
        return 'Kept the levels under {n} NOAA flag(s) for "inferred" or "limit exceeded"'
    return None


def _in_words(flag: str) -> str | None:
    return BAD if flag.lower() in _BAD_WORDS else None
