"""What the lines about a table plainly state. A passing mention states nothing."""

import re
from collections.abc import Callable, Iterable, Iterator

Years = tuple[int, int]

# What a table holds, and other things that a note may give a unit or a period for.
_SUBJECT = re.compile(
    r"\b(?:values?|units?|numbers|figures|data|table|columns|everything|all|rises?|slr|rsl|changes?"
    r"|levels?|heights?|projections?|scenarios?|allowances?|floods?)\b"
)
_OTHER_SUBJECT = re.compile(
    r"\b(?:subsid\w+|uplift|land|vlm|gia|rates?|trends?|accura\w+|precis\w+|resolution|errors?"
    r"|uncertaint\w+|round\w+|temperatures?|warming|waves?|rain\w*|distances?|depths?|crest|quay"
    r"|wall|ground|benchmark|drawings?|maps?|original\w*|sources?|was|were|not|previous\w*|see)\b"
)
_CLAUSE_END = re.compile(r"(?<!\bal)(?<!w\.r\.t)\.\s+|[;|\t]|,(?!\s*\w+\W*$)")
_FORT = re.compile(r"\b(?:Ft|FT)\.? +(?!(?i:above|relative|NAVD|NGVD|MLLW|MSL)\b)[A-Z]\w+")
_UNIT_WORD = re.compile(
    r"(\b(?:in|to|of) +(?=(\w+))|[(\[] *(?=(\w+))|(?:[:=,]|\bunits? +(?:(?:are|is) +)?) *(?=(\w+)))"
)
_RATE = re.compile(r" ?(?:/|per\b|(?:yr?|a|year) ?\^?-1|a year)")
_AFTER_UNIT = re.compile(
    r"\W*$| *[()\],]| +(?:relative|above|from|since|with|w\.?r\.?t|compared|for|at|on|by|under"
    r"|unless|of|navd|ngvd|mllw|msl|a?od|cd)"
)
_YEAR = r"(?:1[89]|20)\d\d"
_RANGE = rf"({_YEAR})(?: ?(?:[-—/_]+|to|and|through) ?({_YEAR}|\d\d))?(?![-/.]?\d)"
_BASE = (
    r"base[- ]?line|base (?:year|period)|ref(?:erence|\.)? (?:period|year|epoch|level)"
    r"|rel(?:ative|\.)? to|with respect to|w\.?r\.?t\.?|compared (?:to|with)|referenced to"
    r"|zero (?:in|at)"
)
_FILLER = (
    r"(?:[\s:=,(]|\b(?:the|an?|of|in|is|over|for|from|between|mean|average|sea|levels?|msl|years?"
    r"|period|epoch)\b)*"
)
_BASELINES = [
    re.compile(rf"\b(?:{_BASE}|above|(?:rise|change)s? since){_FILLER}{_RANGE}"),
    re.compile(rf"(?<![\d-]){_RANGE}\)? (?:mean |average )?(?:base[- ]?line|reference period)"),
    # Whatever words come before it, a span of years is no citation.
    re.compile(rf"\b(?:{_BASE}|reference)\D{{0,30}}({_YEAR}) ?(?:-|to) ?({_YEAR})"),
]


def units_said(
    lines: Iterable[str], unit_of: Callable[[str], str | None]
) -> tuple[dict[str, str], dict[str, str]]:
    """The units that are stated for the table, and those that may be; each with its words."""
    plain, hinted = {}, {}
    for line in lines:
        bare = line.strip('#%/ \t,;|"()[]')
        if bare.isalpha() and (unit := unit_of(bare)):
            plain[unit] = bare
        for clause in _clauses(_FORT.sub("", line)):
            for found in _UNIT_WORD.finditer(clause):
                word = found[2] or found[3] or found[4]
                before, after = clause[: found.end()], clause[found.end() + len(word) :]
                is_preposition = word == "in" and not re.match(r" *(?:[)\].]|$)", after)
                if not (unit := unit_of(word)) or _RATE.match(after) or is_preposition:
                    continue
                is_whole = _AFTER_UNIT.match(after)
                if _OTHER_SUBJECT.search(before) and not _SUBJECT.search(before):
                    continue
                about_table = _SUBJECT.search(before) or re.fullmatch(
                    r"\W*(?:(?:given|expressed|converted(?: from \w+)?) )?(?:in|to) +", before
                )
                if is_whole and about_table and not _OTHER_SUBJECT.search(before):
                    plain[unit] = clause
                elif is_whole or len(word) > 1:
                    hinted[unit] = clause
    return plain, hinted


def baselines_said(lines: Iterable[str]) -> tuple[dict[Years, str], list[str]]:
    """The periods that rises are stated to start from, and clauses that may name one."""
    plain, hinted = {}, []
    for clause in (clause for line in lines for clause in _clauses(line.replace("_", " "))):
        found = next(filter(None, (pattern.search(clause) for pattern in _BASELINES)), None)
        if not (mention := found or re.search(rf"\b(?:{_BASE}).*\d{{4}}", clause)):
            continue
        before = clause[: mention.start()]
        if _OTHER_SUBJECT.search(before) and not _SUBJECT.search(before):
            continue
        if found and (years := _years(found[1], found[2])):
            plain[years] = clause
        else:
            hinted.append(clause)
    return plain, hinted


def without_baseline(heading: str) -> str:
    """A heading less a part such as `relative to 1995-2014`."""
    return re.sub(rf"(?i)(?:{_BASE}|above|since){_FILLER}{_RANGE}", "", heading)


def _years(first: str, last: str | None) -> Years | None:
    start = int(first)
    end = start if not last else int(last) if len(last) == 4 else start + (int(last) - start) % 100
    return (start, end) if 0 <= end - start <= 60 else None


def _clauses(line: str) -> Iterator[str]:
    text = line.replace('"', "").strip("#%/ \t,;|")
    # A key and its value may be two cells.
    text = re.sub(r"(?i)^(units?|base[- ]?line(?: period)?)\s*[,;|\t]", r"\1: ", text)
    return (clause.strip().lower() for clause in _CLAUSE_END.split(text) if clause.strip())
