"""What cells look like and what columns are called. Names are matched after `decoding.fold`."""

import re

# The commonest names, which are read without loading the tables of `times.months`.
_MONTH_NAMES = (
    "january janvier januar enero",
    "february fevrier februar febrero",
    "march mars marz marzo mrz",
    "april avril abril",
    "may mai mayo",
    "june juin juni junio",
    "july juillet juli julio",
    "august aout agosto",
    "september septembre septiembre",
    "october octobre oktober octubre",
    "november novembre noviembre",
    "december decembre dezember diciembre",
)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}

_WORD = r"[^\W\d_]{3,10}\.?"
_MONTH = r"(?:(?i:de|da|am|an|dhen) |[Dd]['’])?[^\W\d_]{2,14}\.?(?: del?| F[oó]mhair)?"
_DAY = r"\d{1,2}(?:st|nd|rd|th|er)?"
_DATE = (
    rf"(?:{_WORD},? )?(?:\d{{1,5}}[-/.]\d{{1,2}}[-/.] ?\d{{1,5}}|\d{{4}}年\d\d?月\d\d?日"
    rf"|(?:{_DAY}|\d{{4}})(?: m)?[-/. ]{{0,2}}{_MONTH}[-/, ]{{0,2}}\d{{1,4}}(?: ?[rdгр]?\.)?"
    rf"|{_WORD}[- ]+{_DAY}[-, ]+\d{{2,4}})"
)
_ZONE = r"(?: ?(?:[A-Z]{1,4}|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?))?"
_HALF_DAY = r" ?[AaPp]\.? ?[Mm]\.?"
_CLOCK = rf"\d{{1,2}}(?::\d\d?(?::\d\d?(?:[.,]\d+)?)?|h(?:\d\d)?)(?:{_HALF_DAY})?{_ZONE}"
_BARE_CLOCK = rf"\d{{1,2}}(?:\.?\d\d){{0,2}}(?:{_HALF_DAY})?Z?"

CLOCK = re.compile(_CLOCK)
STAMP = re.compile(
    rf"{_DATE}(?:(?:[Tt_]|,? +)(?:{_CLOCK}|{_BARE_CLOCK}))?|{_CLOCK},? {_DATE}"
    rf"|\d{{8}}[T _](?:{_CLOCK}|{_BARE_CLOCK})|{_WORD} {_WORD} +\d\d? {_CLOCK} \d{{4}}"
)
# Spreadsheet serial days, Unix times and run-together dates such as 2003010105.
NUMERIC_STAMP = re.compile(r"\d{5}(?:[.,]\d+)?|-?\d{8,14}(?:\.0+)?")
NUMBER = re.compile(
    r"[-+(]?(?:\d[\d.,']*|\d{1,3} \d{3}(?:[.,]\d+)?|[.,]\d+)"
    r"(?:[eE][-+]?\d+)?[-)]?(?: ?(?:[cm]?m|ft))?"
)
BLANKS = {"", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"}  # in lower case
COMMENT_MARKS = ("#", "%", "//")
YEAR = re.compile(r"(?:1[.,' ]?[7-9]|2[.,' ]?[01])\d\d(?:[.,]0+)?|[12]\.\d+[eE]\+?0*3")
HALF_DAY = re.compile(_HALF_DAY)

TIME_PARTS = {
    "year": re.compile(r"year|yr|yyyy|yy|y|annee|an|jahr|ano"),
    "month": re.compile(r"month|mon|mo|mm|m|mois|monat|mes"),
    "day": re.compile(r"day|dy|dd|d|jour|tag|dia"),
    "hour": re.compile(r"hours?|hr|hh|h|hhmm|time|heure|stunde|hora|ora|uur"),
    "minute": re.compile(r"minutes?|min|mi|mn|mm"),
    "second": re.compile(r"seconds?|sec|ss"),
}
TIME_NAME = re.compile(
    r"\b(?:time|date|datetime|timestamp|epoch|year|yr|yyyy|hour|heure|temps|annee|horodatage"
    r"|datum|zeit|uhrzeit|zeitstempel|fecha|hora|ora|tijd|dato|tid|utc|gmt)\b|^t$"
)
LEVEL_NAME = re.compile(
    r"\b(?:(?:water|sea)?levels?(?:[cm]?m|ft)?|slev|wl|wlo|twl|ssh|heights?|elevation|elev|stage"
    r"|observed|obs|observations?|measured|verified|preliminary|niveau|hauteur"
    r"|wasserstand|pegel|nivel|livello|altura"
    r"|waterstand|numeriekewaarde|waterhoogte|vandstand|vannstand|vattenstand|aslv\w*)\b"
)
VAGUE_LEVEL_NAME = re.compile(r"\b(?:values?|valeur|wert|valor|tide|maree)\b|^[vhz]$|^eta$")
SURGE_NAME = re.compile(r"\b(?:resid\w*|(?:storm)?surges?|ntr|non ?tidal|surcote|opzet|windstau)\b")
YEAR_NAME = re.compile(
    r"(?:(?:water|hydro\w*|calendar|block|start) ?)?(?:years?|yr|yyyy)"
    r"|wy|season|annee|jahr|ano|jaar"
)
DATUM = re.compile(
    r"(?<![A-Za-z])(?:MLLW|MHHW|MLW|MHW|MSL|MTL|STND|N[AG]VD ?\d*|IGLD ?\d*|CGVD ?\d*|NAP|TAW|DVR90"
    r"|ODN|A?CD|LAT|AHD|NHN|PNP|IGN69|RH ?2000|N+2000)(?![A-Za-z])"
)
FLAG_NAME = re.compile(
    r"\b(?:flags?\d?|qc|qa|quality|qualite|qualitat|calidad|status|mrk|validity)\b"
)
PREDICTED = re.compile(
    r"\b(?:pred\w*|previs\w*|forecast\w*|wl[pf]|astro\w*|berekend|verwacht\w*|vorhersage|model\w*)\b"
)
# Rijkswaterstaat's methods for astronomical tide and forecasts. "Berekend" is also said of means.
DUTCH_PREDICTION = r"(?i)\bF012\b|astronomisch|harmonische|verwacht|voorspel"
SENSOR_NAME = re.compile(
    r"\b(?:radar|float|sensor|gauge|bubbler|data|readings?|raw|water|sea|sl|x|y)\d*\b|^v\d+$"
)
# Not in OTHER_NAME, so that codes under it are still reported.
DISCHARGE_OR_QUALITY = "q"
DOWNWARD = re.compile(r"\b(?:air ?gap|(?:distance|depth|range) to (?:water|sea|surface)|ullage)\b")
OTHER_NAME = re.compile(
    r"\b(?:pred\w*|prevision\w*|forecast|wlp|astronomical|resid\w*|surge|sigma|std|sd|error"
    r"|flags?\d?|qc|qa|quality|qualite|status|temp|temperature|pressure|wind|waves?|salinity"
    r"|speed|discharge|battery|lat|latitude|lon|long|longitude|id|index|unnamed|code|count|units?)\b"
    r"|\b(?:significant|hs|hm0|volts?|air ?gap|distance to|ullage)\b"
    r"|\b(?:tidally filtered|velocity|streamflow|flow rate|cfs|cumecs|(?:m|ft)3 ?s|debiet|debit"
    r"|afvoer|abfluss|durchfluss|caudal|portata)\b|^(?:(?:river|measured|observed) )?flow\b"
    r"|^(?:(?:station|site)(?: no| number)?|row|no|n|(?:n|num|number)(?: of)? ?obs\w*)$"
)
# After a word for the level, LAT is lowest astronomical tide, and pressure the kind of sensor.
_QUALIFIED_LEVEL = re.compile(
    r"((?:level|height|elevation|slev|wl)\b.*)\b(?:lat|pressure (?:sensor|gauge|transducer))\b"
)


def names_other(name: str) -> bool:
    """Whether `name` is that of something other than an observed level."""
    return bool(OTHER_NAME.search(_QUALIFIED_LEVEL.sub(r"\1", name)))
