"""Whether two names can be those of one vertical datum."""

import re

from surgemax.records.gauges.text.decoding import fold

# Each datum's other names, beside its abbreviation.
SPELLINGS = {
    "hat": "highest astronomical tide",
    "mhhw": "mean higher high water",
    "mhws": "mean high water springs?",
    "mhw": "mean high water(?! spring)",
    "msl": "[al]msl|mean sea level",
    "mtl": "mean tide level",
    "mlw": "mean low water(?! spring)",
    "mlws": "mean low water springs?",
    "mllw": "mean lower low water",
    "lat": "lowest astronomical tide",
    "cd": "acd|chart datum|zh|zero hydro[a-z]*|zero des cartes|skn|seekartennull",
    "zero": "(?:station|gauge|gage|staff) (?:zero|datum)|pnp|pegelnull[a-z]*",
    "stnd": "stnd",
    "navd": "north american vertical datum",
    "ngvd": "national geodetic vertical datum",
    "cgvd": "canadian geodetic vertical datum",
    "igld": "international great lakes datum",
    "od": "odn|m?aod|ordnance datum",
    "nap": "normaal amsterdams peil",
    "taw": "tweede algemene waterpassing",
    "nhn": "nn|normal(?:hohen)?null",
    "ahd": "australian height datum",
    "ign": "ngf",
    "tp": "tokyo peil",
    **{name: name for name in ("dvr", "rh", "nzvd", "prvd", "evrf", "egm")},
}
# The datums that a loose name may stand for. A gauge's zero is set under the lowest tides, often
# at chart datum, so it is no land datum and no mean of the tide.
MAY_BE = {
    "cd": {"lat", "mllw", "mlw", "mlws", "igld", "dvr", "rh"},
    "zero": {"stnd", "cd", "lat"},
}
EDITION = r"(?: of)? ?(?:19|20)?(\d\d)\b"
REVISED = {"cgvd", "igld", "nzvd", "ign", "egm", "evrf"}  # whose editions differ by decimetres


def contradict(one: str | None, other: str | None) -> bool:
    """Whether both name known datums, and these cannot be the same. Unknown names never do."""
    ones, others = _named(one or ""), _named(other or "")
    return bool(ones and others) and not any(_agree(a, b) for a in ones for b in others)


def _named(text: str) -> list[tuple[str, str]]:
    """Each datum in the text, with the last two digits of its edition if that matters."""
    words = re.sub(r"[^a-z0-9]+", " ", fold(text).replace(".", ""))
    return [
        (name, match[1] or "" if name in REVISED else "")
        for name, spelling in SPELLINGS.items()
        if (match := re.search(rf"\b(?:{name}|{spelling})(?:{EDITION}|(?![a-z]))", words))
    ]


def _agree(one: tuple[str, str], other: tuple[str, str]) -> bool:
    (name, edition), (other_name, other_edition) = one, other
    if name == other_name:
        return edition == other_edition or not (edition and other_edition)
    return name in MAY_BE.get(other_name, ()) or other_name in MAY_BE.get(name, ())
