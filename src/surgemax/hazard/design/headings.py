"""What a column's heading says: which scenario, which quantile, or neither."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from surgemax.hazard.design.projection import LIKELY, scenario_name
from surgemax.records.gauges.tables.header import unit_in
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.vocabulary import OTHER_NAME
from surgemax.records.side_files.cells import SPREAD, number
from surgemax.records.side_files.statements import without_baseline

RANGE_WORDS = {
    **dict.fromkeys(("low", "lo", "lower", "min", "minimum", "lb"), LIKELY[0]),
    **dict.fromkeys(("median", "med", "mid", "middle", "central", "best"), 0.5),
    **dict.fromkeys(("high", "hi", "upper", "max", "maximum", "ub"), LIKELY[1]),
}
USUAL_PERCENTILES = {2.5, 5, 10, 16, 17, 25, 30, 33, 50, 66, 67, 70, 75, 83, 84, 90, 95, 97.5, 99}
NAMED_SCENARIO = re.compile(r"(?i)(?<![a-z])(?:ssp|rcp)")

_RISE = re.compile(r"\b(?:rise|slr|gmslr|rslr?|slc|change|sea ?level|g?msl|projection|value)s?\b")
_FILLERS = re.compile(
    r"rise|slr|rslr?|slc|change|sea|level|sealevel|msl|projections?|projected|values?|relative|mean"
    r"|average|total|estimate|bound|limit|percentile|quantile|anomaly|likely|range|in|of|scenario"
)
_SCENARIO = re.compile(
    r"(?i)ssp|rcp|scenario|emission|\bh\+|\b(?:low|high|intermediate|int|medium|moderate|extreme)"
    r"|^\d[\d.]* ?°?[cm]?$"
)
_MIDDLE_SCENARIO = re.compile(r"\b(?:intermediate|int|medium|moderate|extreme)\b")
_NO_RISE = re.compile(
    r"\b(?:rates?|trend|temp|temperature|gsat|gmst|co2|per|yr|waves?|surge|tide|rain\w*|id"
    r"|decade|century|increments?)\b"
)
_PART_OF_RISE = re.compile(
    r"\b(?:vlm|gia|subsidence|uplift|land|glaciers?|ice|steric|thermal|obs|observ\w+|measured"
    r"|gauge|altimetry|satellite|historic\w*|offset)\b"
)
_WORD = re.compile(
    r"(?i:ssp[ _-]?\d(?:[ _-]?\d[._]?\d)?|rcp[ _-]?\d[._]?\d)"
    r"|(?i:[pq]_?)\d+(?:\.\d+)?|\d+(?:\.\d+)?(?: ?%|(?i:th|st|nd|rd|pct?)|°?C(?![a-z]))?"
    r"|(?i:(?:very|extra)[ _-](?:low|high)|(?:low|high)[ _-](?:end|emissions?|confidence))"
    r"|[A-Z]?[a-z]+\d*\+*(?![^\W\d_A-Z])|[^\W\d_]+\d*\+*"
)


class Rise(NamedTuple):
    """A column of rises. The name is empty if the heading has none."""

    scenario: str
    quantile: float


def percentile(text: str) -> float | None:
    """The quantile that a cell or a word such as `p95`, `5%`, `0.17` or `median` stands for."""
    found = re.fullmatch(r"([pq]?)_?([\d.,]+) ?(%|th|st|nd|rd|pct?)?(?: percentile)?", text.lower())
    if not found or (value := number(found[2])) is None:
        return RANGE_WORDS.get(text.lower())
    is_share = value < 1 and not found[3] and found[1] != "p"
    return value if is_share else round(value / 100, 9)


def rise_columns(headings: Mapping[int, str]) -> dict[int, Rise]:
    """The columns whose headings are those of rises."""
    bare = {at: without_baseline(text) for at, text in headings.items() if not _is_other(text)}
    words = {at: _words(text) for at, text in bare.items()}
    plain = [[word[0].lower() for word in each] for each in words.values()]
    has_median = any(RANGE_WORDS.get(word) == 0.5 for each in plain for word in each)
    # Beside `intermediate`, and with no median, `low` and `high` are scenarios too.
    are_scenarios = not has_median and any(_MIDDLE_SCENARIO.search(fold(t)) for t in bare.values())
    # 0.05, 0.5 and 0.95 are quantiles, while 0.5, 1.0 and 1.5 are scenarios.
    values = [value for each in plain for word in each if (value := number(word)) is not None]
    are_shares = len(values) > 1 and max(values) < 1
    rises, vague = {}, {}
    for at, text in bare.items():
        quantile, rest = _quantile(words[at], are_scenarios, are_shares)
        name = _name(text, rest)
        rise = Rise(name, 0.5 if quantile is None else quantile)
        if quantile is not None or _RISE.search(fold(text)) or _SCENARIO.search(name or text):
            rises[at] = rise
        elif unit_in(text) or fold(text) in ("mean", "average", "total", "estimate"):
            vague[at] = rise
    unnamed = {at: rise for at, rise in vague.items() if not rise.scenario}
    return _with_ends_joined(dict(sorted((rises | unnamed).items())) if rises else vague)


def is_spread(heading: str) -> bool:
    """Whether a heading is that of a standard deviation or the like."""
    has_end = any(_is_percentile(w[0]) or w[0].lower() in RANGE_WORDS for w in _words(heading))
    return bool(SPREAD.search(heading)) and not has_end and not is_unrelated(heading)


def is_unrelated(heading: str) -> bool:
    """Whether a heading names a rate, a part of the rise, or another quantity."""
    name = fold(heading)
    is_part = _PART_OF_RISE.search(name) and not re.search(r"\b(?:with|incl\w*|plus)\b", name)
    is_other = OTHER_NAME.search(SPREAD.sub("", name)) and not _RISE.search(name)
    return bool(_NO_RISE.search(name) or is_part or is_other)


def _is_other(heading: str) -> bool:
    return is_unrelated(heading) or is_spread(heading)


def _words(heading: str) -> list[re.Match[str]]:
    return list(_WORD.finditer(heading))


def _is_percentile(word: str, are_shares: bool = False) -> bool:
    if (value := number(word)) is not None:
        return value in USUAL_PERCENTILES or are_shares
    return word.lower() not in RANGE_WORDS and percentile(word) is not None


def _quantile(
    words: list[re.Match[str]], are_scenarios: bool, are_shares: bool
) -> tuple[float | None, list[re.Match[str]]]:
    """The last percentile or else the last word for one, and the other words."""
    found = [word for word in words if _is_percentile(word[0], are_shares)]
    if not found and not are_scenarios:
        found = [word for word in words if word[0].lower() in RANGE_WORDS]
    if not found:
        return None, words
    return percentile(found[-1][0]), [word for word in words if word is not found[-1]]


def _name(heading: str, words: list[re.Match[str]]) -> str:
    """What is left of the heading, as it was typed."""
    own = [w for w in words if not _FILLERS.fullmatch(w[0].lower()) and not unit_in(w[0])]
    name = heading[own[0].start() : own[-1].end()] if own else ""
    return name + ")" * (name.count("(") > name.count(")"))


def _with_ends_joined(rises: dict[int, Rise]) -> dict[int, Rise]:
    """A lone `lower (5%)` is one end of a range, where `low_05` beside `low_95` is a scenario."""
    counts = Counter(scenario_name(rise.scenario) for rise in rises.values())
    joined = {}
    for at, (name, quantile) in rises.items():
        last = re.split(r"[ _(]+", name)[-1]
        side = RANGE_WORDS.get(last.lower())
        agrees = side is not None and (side < 0.5, side > 0.5) == (quantile < 0.5, quantile > 0.5)
        is_end = agrees and counts[scenario_name(name)] == 1
        joined[at] = Rise(name[: -len(last)].rstrip(" _(") if is_end else name, quantile)
    return joined
