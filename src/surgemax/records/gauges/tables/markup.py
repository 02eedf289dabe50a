"""Take the data out of a web page's tables, or out of XML that repeats a flat element."""

import re
from collections import Counter
from html.parser import HTMLParser
from xml.etree import ElementTree

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.passing import raise_if_passing
from surgemax.records.gauges.tables.replies import entries_table, service_message
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.vocabulary import STAMP

_ALIASES = {
    **{"uom code": "units", "unitCode": "units", "missVal": "missing value"},
    **{
        "noDataValue": "missing value",
        "metadata name": "station name",
        "metadata id": "station id",
    },
    **{"metadata lat": "latitude", "metadata lon": "longitude"},
}


def is_web_page(start: str) -> bool:
    """Tell HTML from other XML by the start of the text."""
    return bool(re.search(r"(?i)<(?:!doctype html|html|body|table)[\s>]", start))


def page_text(text: bytes, label: str) -> bytes:
    """Return a page as text: tab-separated rows for its tables, without the markup."""
    _check_size(text, label)
    page = _Page()
    page.feed(text.decode(errors="replace"))
    page.close()
    lines = "".join(page.parts).split("\n")
    dated = [row for row, line in enumerate(lines) if STAMP.search(line)]
    if len(dated) < 3:
        said = " ".join(" ".join(lines).split())[:150]
        raise SurgemaxError(
            f"{label} is a web page without a table of times and levels; it says {said!r}. "
            "Download the data again, as CSV.",
            code="no_table",
        )
    return "\n".join(line.removesuffix("\t") for line in lines if line.strip()).encode() + b"\n"


def xml_table(text: bytes, label: str) -> Table:
    """Lay the commonest element that holds a time and something else out as rows."""
    _check_size(text, label)
    try:
        root = ElementTree.fromstring(re.sub(r"\A\s*<\?xml.*?\?>", "", text.decode()))
    except (ElementTree.ParseError, UnicodeDecodeError) as error:
        raise_if_passing(error, label)
        raise SurgemaxError(
            f"{label} is not complete, valid XML ({error}). Download it again.", code="damaged"
        ) from error
    elements = [(element, _fields(element)) for element in root.iter()]
    dated = [
        (element, fields)
        for element, fields in elements
        if len(fields) > 1 and any(map(STAMP.fullmatch, fields.values()))
    ]
    if not dated:
        if errors := [each for each in root.iter() if re.search("(?i)error|exception", each.tag)]:
            return service_message(" ".join("".join(errors[0].itertext()).split()), label)
        raise SurgemaxError(
            f"{label} is XML, but no element holds a time and a level. Save the data as CSV.",
            code="no_table",
        )
    tag = Counter(element.tag for element, _ in dated).most_common(1)[0][0]
    inside = {id(part) for element in root.iter(tag) for part in element.iter()}
    facts = [
        fact for element, _ in elements if id(element) not in inside for fact in _facts(element)
    ]
    _check_one_series(facts, label)
    entries = [fields for element, fields in elements if element.tag == tag]
    return entries_table(entries, label, [f"{key}: {value}" for key, value in facts], "XML")


def _check_size(text: bytes, label: str) -> None:
    if len(text) > limits.LARGEST_JSON:
        raise SurgemaxError(
            f"{label} holds more than {limits.LARGEST_JSON / 1e6:g} MB, the limit for XML or "
            "HTML. Split it, or use CSV.",
            code="too_large",
        )


def _check_one_series(facts: list[tuple[str, str]], label: str) -> None:
    for key in ("units", "stationName", "locationId", "parameterId", "station id"):
        if len(values := sorted({value for name, value in facts if name == key})) > 1:
            raise SurgemaxError(
                f"{label} holds several series: {key} is {values[0]!r} and {values[1]!r}. "
                "Export the water levels of one station.",
                code="several_series",
            )


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _fields(element: ElementTree.Element) -> dict[str, str]:
    fields = {_local(key): value.strip() for key, value in element.attrib.items()}
    for part in [element, *element]:
        if not len(part) and part.text and part.text.strip():
            fields[_local(part.tag)] = part.text.strip()
            if part is not element:
                fields |= {_local(key): value for key, value in part.attrib.items()}
    return fields


def _facts(element: ElementTree.Element) -> list[tuple[str, str]]:
    tag = _local(element.tag)
    facts = [
        (_ALIASES.get(f"{tag} {_local(key)}", _local(key)), value)
        for key, value in element.attrib.items()
    ]
    text = " ".join((element.text or "").split())
    return [*facts, (_ALIASES.get(tag, tag), text)] if text else facts


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._within = ""
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("script", "style", "pre"):
            self._within = tag
        if tag in ("td", "th"):  # their end tags are optional
            self.parts.append("\t" if self._cells else "")
            self._cells += 1
        elif tag in ("br", "p", "div", "li", "pre", "caption", "h1", "h2", "h3"):
            self.parts.append(" " if self._cells else "\n")
        elif tag == "tr":
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag == self._within:
            self._within = ""
        if tag in ("tr", "table", "title"):
            self.parts.append("\n")
            self._cells = 0

    def handle_data(self, data: str) -> None:
        if self._within in ("", "pre"):
            self.parts.append(data if self._within else re.sub(r"\s+", " ", data))
