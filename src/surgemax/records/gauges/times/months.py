"""Month names in European languages, from the Unicode CLDR as the babel package holds it."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.vocabulary import MONTHS

_LOCALES = (
    "be bg br bs ca cs cy da de de_AT el es et eu fi fo fr fy ga gd gl hr hu is it lb lt lv mk mt "
    "nb nl nn pl pt rm ro ru se sk sl sq sr sr_Latn sv tr uk"
)
# The words around a name, as in "3 de maio de 2003" and "3 maja 2003 r."
_PARTICLES = {"de", "del", "d", "da", "an", "am", "dhen", "of", "m", "r", "г", "р"}
# `decoding` takes a file with few accents for cp1252, so the Polish "paź" arrives as "paŸ".
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1257")


def month_name(text: str) -> str:
    """Return the words of a folded date, without its numbers and particles."""
    found = re.findall(r"[^\s0-9]+", text.replace("ı", "i"))
    return " ".join(word for word in found if word not in _PARTICLES)


def month_numbers(names: set[str], label: str) -> Mapping[str, int]:
    """Read a file's names in the language that knows most of them, unless such languages differ."""
    if names <= MONTHS.keys():
        return MONTHS
    (first, numbers), *others = [
        (language, {name: months[name] for name in names if name in months})
        for language, months in _likeliest(names).items()
    ]
    for other, theirs in others:
        if name := min((n for n in numbers if theirs.get(n, numbers[n]) != numbers[n]), default=""):
            raise SurgemaxError(
                f"{label}: {name!r} is month {numbers[name]} in {first} but month {theirs[name]} "
                f"in {other}, and no other date shows the language. Write the month as a number."
            )
    return numbers


def _likeliest(names: set[str]) -> dict[str, dict[str, int]]:
    """The languages that know most of `names`; of those, the ones that spell most of them so."""
    tables = dict(map(_language, _LOCALES.split()))
    scores = {
        language: (len(names & accepted.keys()), len(names & exact))
        for language, (accepted, exact) in tables.items()
    }
    return {each: tables[each][0] for each in tables if scores[each] == max(scores.values())}


@cache
def _language(code: str) -> tuple[str, tuple[dict[str, int], set[str]]]:
    """A language's English name, the month of each name that it accepts, and its exact names."""
    from babel import Locale  # its tables are slow to load and seldom needed

    locale = Locale.parse(code)
    names = {
        name: number
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for number, name in locale.months[context][width].items()
    }
    whole = {month_name(fold(each)): names[name] for name in names for each in _spellings(name)}
    starts: dict[str, set[int]] = {}
    for name, number in whole.items():
        for length in range(3, len(name)):
            starts.setdefault(name[:length], set()).add(number)
    short = {start: min(numbers) for start, numbers in starts.items() if len(numbers) == 1}
    exact = {month_name(fold(name)) for name in names}
    return locale.english_name or code, (MONTHS | short | whole, exact)


def _spellings(name: str) -> Iterator[str]:
    yield name
    for page, cased in product(_CODE_PAGES, (name, name.title())):
        misread = cased.encode(page, errors="replace").decode("cp1252", errors="replace")
        if misread.removesuffix(".").isalpha():
            yield misread
