"""ZRXP, from WISKI databases: `#` lines of keywords joined to their values, then plain rows."""

import re
from dataclasses import replace

from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import METRES_PER_UNIT, ReadOptions
from surgemax.records.gauges.providers.blocks import Block, chosen_blocks, split_blocks
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables.header import Header, stated_unit
from surgemax.records.gauges.tables.interpret import table_readings
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.vocabulary import PREDICTED, names_other

NAME = "ZRXP"
_HEAD = rb"(?:^#.*\n\s*)*^#.*[|;]\*[|;].*\n(?:\s*#.*\n)*"
_KEYWORD = re.compile(r"(SANR|SNAME|CNAME|CUNIT|RINVAL|REXCHANGE|TZ|LAYOUT)(.*)")
_USUAL_NULL = "-777"


def recognises(head: str) -> bool:
    """The mark between keywords is the format's own."""
    return bool(re.match(r"\s*(?:#.*\n\s*)*?#[A-Z].*[|;]\*[|;]", head))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read each block that holds a length; a file may also have temperatures or flows."""
    described = [_describe(block) for block in split_blocks(source, _HEAD)]
    found = []
    for block, header in chosen_blocks(described, source.label, options, notes):
        names = re.findall(r"\w+", _keywords(block).get("LAYOUT", "timestamp,value,status").lower())
        names = ["value" if name == "primary_value" else name for name in names]
        body = re.sub(rb'"[^"\n]*"?|(?m:^#.*)', b"", block.body)  # remarks may hold spaces
        table = replace(block, body=body).table(source.label, NAME, names)
        own = replace(
            options,
            time_column=options.time_column or "timestamp",
            level_column=options.level_column or "value",
            rows=[row for row in options.rows or () if not row.startswith("station=")],
        )
        found.append(table_readings(table, own, notes, header))
    return found


def _keywords(block: Block) -> dict[str, str]:
    parts = re.split(r"[|;]\*[|;]|\n", re.sub(r"(?m)^##.*", "", block.head))
    matches = (_KEYWORD.fullmatch(part.strip("# \t")) for part in parts)
    return {match[1]: match[2].strip() for match in matches if match and match[2].strip()}


def _describe(block: Block) -> tuple[Block, Header, str | None]:
    keys = _keywords(block)
    unit, _, datum = keys.get("CUNIT", "").partition("+")  # m+NN
    null = re.fullmatch(r"-?\d+(?:\.\d*)?", keys.get("RINVAL", _USUAL_NULL))
    header = Header(
        name=keys.get("SNAME"),
        station=keys.get("SANR") or keys.get("REXCHANGE"),
        zone=re.sub(r"^(UTC|GMT)0$", r"\1", keys.get("TZ", "")) or None,
        unit=stated_unit(unit) if unit else None,
        null=float(null[0]) if null else None,
        datum=datum or None,
    )
    is_length = not unit or (header.unit in METRES_PER_UNIT and not re.search(r"[/23]", unit))
    name = fold(keys.get("CNAME", ""))
    is_other = names_other(name) or PREDICTED.search(name) or name.startswith("nieders")
    is_level = name == "w" or (is_length and not is_other)
    return block, header, None if is_level else f"{keys.get('CNAME', 'values')} in {unit}"
