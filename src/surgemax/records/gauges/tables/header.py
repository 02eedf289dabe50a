"""Read what the lines above a table, and its column names, say about station, zone and unit."""

import re
from dataclasses import dataclass
from itertools import pairwise

from surgemax.records.gauges.options import UNIT_SPELLINGS, ZONE_OFFSETS
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.vocabulary import LEVEL_NAME, STAMP, TIME_NAME

LOCAL = "local time"
LOCAL_STANDARD = "local standard time"
LOCAL_DAYLIGHT = "local time with daylight saving"

_KEYS = {
    "name": r"(?:station|site|gauge) name|nom (?:de la |de )?station|station|site"
    r"|lokalitet|messstelle",
    "station": r"(?:station|site) (?:number|code|id|no)|(?:numero|code|no) (?:de la |de )?station",
    "latitude": r"latitude(?: .*)?|lat",
    "longitude": r"longitude(?: .*)?|lon|long",
    "zone": r"time ?zone(?: hours)?|tz|fuseau(?: horaire)?|zeitzone|utc offset|tijdzone"
    r"|tids?s?zone?|fuso (?:orario|horario)|zona horaria",
    "unit": r"(?:level )?units?(?: of measure\w*)?|unites?(?: de mesure)?|einheit"
    r"|eenheid|enhe[dt]|unidad(?:es)?|unita(?: di misura)?",
    "null": r"(?:null|missing|fill|no ?data) values?",
    "datum": r"(?:vertical )?datum(?: information)?|niveau de reference|reference verticale",
}
_KEY_BEFORE_SPACE = re.compile(
    r"(SITE NAME|SITE CODE|LATITUDE|LONGITUDE|TIME ZONE HOURS|NULL VALUE|DATUM INFORMATION)"
    r"\s+(?![-(] ?[^\W\d])(.*)",
    re.IGNORECASE,
)
# As Norway's `_UNIT cm`. Without the underscore, `UNIT NAME` could be two columns.
_KEY_AFTER_UNDERSCORE = re.compile(r"_([A-Za-z_]+) +(?![ :=])(.*)")
_KEY_BEFORE_MARK = re.compile(r"([^,;\t|:=]+)[,;\t|:=]+(.*)")
_LATER_KEY = re.compile(r"(?i)(?<=\w)(?<!level)[ ,;\t]+(?=(?:units?|time[ _]?zone|tz) ?[:=,;\t])")
_ABOUT_FILE = re.compile(
    r"creat|export|generat|download|retriev|updated|printed|extract|install|udtr|erstellt"
)
_ABOUT_REQUEST = re.compile(r"report|issued|produced|request|query|modified|saved")
_ABOUT_PERIOD = re.compile(r"period|zeitraum|\b(?:start|begin|first|debut)")
_ABOUT_INSTRUMENT = re.compile(
    r"precision|accura|resolution|benchmark|\bdatum (information|is)|instrument"
)
_UNITS = {fold(spelling): unit for spelling, unit in UNIT_SPELLINGS.items()}
_UNITS |= {"inch": "in", "inches": "in"}
_FOREIGN_UNITS = {"dm", "decimetres", "decimeters", "dbar", "fathoms"}
_FOREIGN_UNITS |= {"decimetre", "decimeter"}
_IANA_NAME = r"\b(?:Africa|America|Asia|Atlantic|Australia|Canada|Europe|Indian|Pacific|US)/[\w/-]+"
_ZONE_IN_WORDS = {
    r"\blst ldt\b|\bldt\b|daylight|summer time|heure avancee|ora legale": LOCAL_DAYLIGHT,
    r"\blst\b|standard time|heure normale|ora solare": LOCAL_STANDARD,
    r"\blocale?\b(?! (?:\w+ )?datum)|\blt\b|ortszeit": LOCAL,
    r"\b(eastern|central|mountain|pacific|atlantic) time": LOCAL,
}


@dataclass(frozen=True)
class Header:
    """What a file says about itself. `zone` and `unit` are text that may not be understood."""

    name: str | None = None
    station: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    zone: str | None = None
    unit: str | None = None
    null: float | None = None
    datum: str | None = None


def read_header(lines: list[str]) -> Header:
    """Read `key,value` lines and titles."""
    facts: dict[str, str] = {}
    titles: list[str] = []
    remarks: list[str] = []  # lines with another key, which may mention the zone too
    for line in (part for whole in lines for part in _statements(whole) if part.strip()):
        fact = _fact(line)
        if fact:
            facts.setdefault(*fact)
        if fact and fact[0] == "datum":
            titles += re.findall(r"\(\w+\)", line)  # "MLLW (feet)"
        if not _is_unrelated(line):
            (remarks if fact else titles).append(line)
    zone, unit = facts.get("zone"), facts.get("unit")
    zones = [*map(_title_zone, titles), *map(_period_zone, titles), *map(_title_zone, remarks)]
    datum = facts.get("datum", "")
    return Header(
        name=facts.get("name"),
        station=facts.get("station"),
        latitude=degrees(facts.get("latitude", ""), 90),
        longitude=degrees(facts.get("longitude", ""), 360),
        zone=stated_zone(zone) if zone else next(filter(None, zones), None),
        unit=stated_unit(unit) if unit else next(filter(None, map(_title_unit, titles)), None),
        null=_number(facts.get("null", "")),
        datum=None if not datum or STAMP.match(datum) else datum,  # Datum is also German for date
    )


def zone_in(text: str) -> str | None:
    """Find a time zone in a column name such as `Time (GMT)` or `time_local`."""
    explicit = (
        rf"(?i:(?:UTC|GMT) ?[+-] ?\d\d?(?:[:.]?\d\d?)?)|{_IANA_NAME}|(?<=[(\[])[+-]\d\d:?\d\d"
    )
    if match := re.search(explicit, text):
        return match[0]
    folded = fold(text)
    known = [word.upper() for word in folded.split() if word.upper() in ZONE_OFFSETS]
    if len(set(known)) > 1 and any(ZONE_OFFSETS[zone] != ZONE_OFFSETS[known[0]] for zone in known):
        return LOCAL_DAYLIGHT if re.search(r"\b\w{3,4}/\w{3,4}\b", text) else LOCAL
    if known:
        return known[0]
    worded = (zone for pattern, zone in _ZONE_IN_WORDS.items() if re.search(pattern, folded))
    unknown = re.search(r"(?<=[(\[])(?!LAT|HAT|FEET|TEXT)[A-Z]{2,3}T(?=[)\]])", text)
    return next(worded, unknown[0] if unknown else None)


def unit_in(text: str) -> str | None:
    """The unit in a cell or a name such as `SLEV(metres)`: a key of `METRES_IN`, or as written."""
    if re.search(r"[(\[]in[)\]]|_in$|^ *ins?[ .]*$", text, re.IGNORECASE):
        return "in"
    spaced = re.sub(r"(level|height|rise|slr|low|high|peak)(?=(?:[cm]?m|ft)\b)", r"\1 ", fold(text))
    known = (w for w in spaced.split() if w in _UNITS or w in _FOREIGN_UNITS)
    return next((_UNITS.get(word, word) for word in known), None)


def degrees(text: str, largest: float) -> float | None:
    """Read decimal degrees, perhaps with a compass letter. Anything else is no position."""
    match = re.fullmatch(r"([-+]?\d+(?:[.,]\d+)?(?:E[-+]\d+)?) ?°? ?([NSEWO]?)", text.upper())
    value = _number(match[1]) if match else None
    if match is None or value is None or abs(value) > largest:
        return None
    return -abs(value) if match[2] in ("S", "W", "O") else value


def _is_unrelated(line: str) -> bool:
    """Lines about the file or the instrument mention zones and units that are not the data's."""
    text = fold(line)
    return bool(
        _ABOUT_INSTRUMENT.search(text) or (_ABOUT_FILE.search(text) and re.search(r"\d", text))
    )


def _statements(line: str) -> list[str]:
    """Cut a line such as `datum: CD; unit: m; time: UTC` before each later key."""
    pairs = re.finditer(r"[,;|\t]([^,;|\t:=]+)[:=]([^,;|\t]*)", line)
    cuts = [0, *(pair.start() for pair in pairs if _field(pair[1], pair[2].strip())), len(line)]
    parts = (line[start + bool(start) : end] for start, end in pairwise(cuts))
    return [statement for part in parts for statement in _LATER_KEY.split(part)]


def _field(key: str, value: str) -> str | None:
    key = fold(key.split(" - ")[0])  # bilingual keys read "English - French"
    if TIME_NAME.fullmatch(key) and re.sub(r" ?[+-][\d:]+$", "", value) in ZONE_OFFSETS:
        return "zone"
    return next((name for name, pattern in _KEYS.items() if re.fullmatch(pattern, key)), None)


def _fact(line: str) -> tuple[str, str] | None:
    text = line.replace('"', "").lstrip("#% \t")
    spellings = (_KEY_BEFORE_SPACE, _KEY_AFTER_UNDERSCORE, _KEY_BEFORE_MARK)
    match = next(filter(None, (spelling.fullmatch(text) for spelling in spellings)), None)
    value = match[2].strip(" \t,;|:?") if match else ""
    if not match or not value:
        return None
    field = _field(match[1], value)
    # "station,time,level" names columns, not a station.
    if field is None or (field != "datum" and _names_time_and_level(fold(value))):
        return None
    if field not in ("name", "zone"):  # drop a remark in the next cell
        value = re.split(r"[,;\t|]+ *(?=[^\W\d]{2})", value)[0]

    return field, re.sub(r"\s*[,;\t]\s*(?=\D)", ", ", value)


def _names_time_and_level(text: str) -> bool:
    return bool(TIME_NAME.search(text) and LEVEL_NAME.search(text))


def stated_zone(text: str) -> str:
    """Interpret the value of a key such as `Time zone`."""
    if _number(text) == 0:
        return "UTC"
    # A bare number of hours stays unresolved: providers disagree about its sign.
    return zone_in(text) or (text if _number(text) is None or len(text) > 4 else f"{text} hours")


def stated_unit(text: str) -> str:
    """Interpret the value of a key such as `Units`."""
    return unit_in(text) or {"metric": "m", "english": "ft"}.get(fold(text), text)


def _title_zone(line: str) -> str | None:
    if STAMP.search(line) and not re.search(r"(?i)\btimes\b|zone", line):
        return None
    about_time = re.search(r"\b(times?|timestamps?|dates?|heures?|zone|utc|gmt|lst)\b", fold(line))
    # In running text, "west" and "est" are words; a zone is in capitals or in brackets.
    text = re.sub(r"\b(?:(?i:west|wet|z|ut|tu)|[Ee]st)\b", "", line)
    bracketed = " ".join(re.findall(r"\([A-Z]{2,3}T\)", line))
    return zone_in(text if about_time else bracketed)


def _period_zone(line: str) -> str | None:
    """The zone beside the dates of the record's own period; other dates need not share it."""
    stamps = list(STAMP.finditer(line))
    if not stamps or (len(stamps) == 1 and _ABOUT_REQUEST.search(fold(line))):
        return None
    if offset := re.search(r"(?:UTC|GMT) ?[+-] ?\d\d?(?::?\d\d)?", line):
        return offset[0]
    if len(stamps) < 2 and not _ABOUT_PERIOD.search(fold(line)):
        return None
    beside = re.findall(r":\d\d[ (\[]*([A-Z]{3,4}\b|[+-]\d\d:\d\d(?![:\d]| *\d))", line)
    zones = {zone for zone in beside if zone in ZONE_OFFSETS or (zone[0] in "+-" and "T" in line)}
    return LOCAL_DAYLIGHT if len(zones) > 1 else next(iter(zones), None)


def _title_unit(line: str) -> str | None:
    text = re.sub(
        r"(?i)[dmy]{2,4}([-/.][dmy]{2,4})+|hh:?mm|\d ?(?:[cm]?m|ft|feet|met\w+)\b", "", line
    )
    spelled_out = " ".join(word for word in fold(text).split() if len(word) > 2)
    marked = " ".join(re.findall(r"(?i)(?:[(\[_](?!ins?\b)|\bin |\ben )(\w+)", text))
    return unit_in(spelled_out) or unit_in(marked)


def _number(text: str) -> float | None:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None
