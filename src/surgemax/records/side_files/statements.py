"""What the lines about a table plainly state. A passing mention states nothing."""

import re
from collections.abc import Iterable, Iterator

from surgemax.records.gauges.tables.header import unit_in

Years = tuple[int, int]

# What a table holds, and other things that a note may give a unit or a period for.
_SUBJECT = re.compile(
    r"\b(?:values?|units?|numbers|figures|data|table|columns|everything|all|rises?|slr|rsl|changes?"
    r"|levels?|heights?|projections?|scenarios?|allowances?|floods?"
    r"|marks|valeurs)\b"
)
_OTHER_SUBJECT = re.compile(
    r"\b(?:subsid\w+|uplift|land|vlm|gia|rates?|trends?|accura\w+|precis\w+|resolution|errors?"
    r"|uncertaint\w+|temperatures?|warming|waves?|rain\w*|distances?|depths?|quay|wall|ground"
    r"|benchmark|rounded|nearest|drawings?|maps?)\b"
)
_HEARSAY = re.compile(
    r"\b(?:original\w*|sources?|was|were|not|previous\w*|see|report\w*|published|gauges?|tid[ea]l?)\b"
)
_SENTENCE_END = re.compile(r"(?<!\bal)(?<!w\.r\.t)(?<!\brel)\.\s+|[;|\t]")
_FORT = re.compile(r"\b(?:Ft|FT)\.? +(?!(?i:above|relative|NAVD|NGVD|MLLW|MSL)\b)[A-Z]\w+")
_KIND_OF_UNIT = re.compile(
    r"(?i)\b(?:u\.?s\.? survey|survey|decimal|international) (?=f(?:ee|oo)?t\b)"
)
# A word that follows no number: in "3 feet" the unit is that number's own.
_LONE_WORD = re.compile(r"(?<![\d.,:/'-])(?<!\d )(?<!\bper )\b[a-z]{2,}\b")
_BEFORE_UNIT = re.compile(
    r"(?:\bin +|\bconverted (?:from \w+ )?to +|[(\[:=,] *|\bunits? +(?:(?:are|is|of) +)?)(?=(\w+))"
)
_RATE = re.compile(r" ?(?:/|per\b|(?:yr?|a|year) ?\^?-1|a year)")
_AFTER_UNIT = re.compile(
    r"\W*$| *[()\],]| +(?:relative|above|from|since|with|w\.?r\.?t|compared|for|at|on|by|under"
    r"|unless|of|navd|ngvd|mllw|msl|a?od|cd)"
)
_LONGEST, _LATEST = 60, 2030  # of a baseline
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
# What may follow the years. "The 2019 report" is no baseline.
_END = r"(?= *(?:$|[^\w ]|(?:mean|average|base|ref|sea|level|msl|epoch|period|in|and|at|for|with)))"
_BASELINES = [
    re.compile(
        rf"\b(?:{_BASE}|above|(?:rise|change)s?(?: in \w+| \(\w+\))? since){_FILLER}{_RANGE}{_END}"
    ),
    re.compile(
        rf"(?<![\d-]){_RANGE}\)? (?:mean |average )?(?:base[- ]?line|reference period|= ?0\b)"
    ),
    # Whatever words come before it, a span of years is no citation.
    re.compile(rf"\b(?:{_BASE}).{{0,30}}?({_YEAR}) ?(?:-|to) ?({_YEAR})"),
]


def units_said(lines: Iterable[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The units that are stated for the table, and those that may be; each with its words."""
    plain, hinted = {}, {}
    for line in lines:
        bare = line.strip('#%/ \t,;|"()[]')
        if bare.isalpha() and (unit := unit_in(bare)):
            plain[unit] = bare
        for sentence in _sentences(_KIND_OF_UNIT.sub("", _FORT.sub("", line))):
            for found in _BEFORE_UNIT.finditer(sentence):
                word, before, after = found[1], sentence[: found.end()], sentence[found.end(1) :]
                is_preposition = word == "in" and not re.match(r" *(?:[)\].]|$)", after)
                unit = None if is_preposition or _RATE.match(after) else unit_in(word)
                if not unit or _is_about_another_thing(before):
                    continue
                if _AFTER_UNIT.match(after) and _is_about_the_table(before):
                    plain[unit] = sentence
                elif _AFTER_UNIT.match(after) or before.endswith(" in "):
                    hinted[unit] = sentence
            hinted |= dict.fromkeys(_units_mentioned(sentence), sentence)
    return plain, hinted


def _units_mentioned(sentence: str) -> Iterator[str]:
    """As in the title `feet of sea level rise`, which no form of statement covers."""
    if not _SUBJECT.search(sentence) or _OTHER_SUBJECT.search(sentence):
        return
    for word in _LONE_WORD.finditer(sentence):
        if word[0] not in ("in", "ins") and not _RATE.match(sentence, word.end()):
            yield from filter(None, ["ft" if word[0] == "imperial" else unit_in(word[0])])


def _is_about_another_thing(words: str) -> bool:
    """As in `subsidence values`, but not in `with subsidence, values` or `rise with subsidence`."""
    other, own = _OTHER_SUBJECT.search(words), _SUBJECT.search(words)
    return bool(
        other and (not own or re.fullmatch(r" (?:\w+ )?", words[other.end() : own.start()]))
    )


def _is_about_the_table(words: str) -> bool:
    if _OTHER_SUBJECT.search(words) or _HEARSAY.search(words):
        return False
    unsaid = r"\W*(?:(?:given |expressed )?in|converted (?:from \w+ )?to) +"
    return bool(_SUBJECT.search(words) or re.fullmatch(unsaid, without_baseline(words)))


def baselines_said(lines: Iterable[str]) -> tuple[dict[Years, str], list[str]]:
    """The periods that rises are stated to start from, and sentences that may name one."""
    plain, hinted = {}, []
    for sentence in (each for line in lines for each in _sentences(line.replace("_", " "))):
        found = next(filter(None, (list(form.finditer(sentence)) for form in _BASELINES)), [])
        for mention in found or re.finditer(rf"\b(?:{_BASE}).*\d{{4}}", sentence):
            before = sentence[: mention.start()]
            # "Includes subsidence, relative to 2000" is about the table.
            if _is_about_another_thing(before.rpartition(",")[2]) and "incl" not in before:
                continue
            if found and (years := _years(mention[1], mention[2])):
                plain[years] = sentence
            else:
                hinted.append(sentence)
    return plain, hinted


def without_baseline(heading: str) -> str:
    """A heading less a part such as `relative to 1995-2014`."""
    return re.sub(rf"(?i)(?:{_BASE}|above|since){_FILLER}{_RANGE}", "", heading)


def _years(first: str, last: str | None) -> Years | None:
    start = int(first)
    end = start if not last else int(last) if len(last) == 4 else start + (int(last) - start) % 100
    return (start, end) if 0 <= end - start <= _LONGEST and start <= _LATEST else None


def _sentences(line: str) -> Iterator[str]:
    text = line.replace('"', "").strip("#%/ \t,;|")
    # A key and its value may be two cells.
    text = re.sub(r"(?i)^(units?|base[- ]?line(?: period)?)\s*[,;|\t]", r"\1: ", text)
    return (each.strip().lower() for each in _SENTENCE_END.split(text) if each.strip())
