"""NOOS text, from MATROOS: `# key : value` lines, then a run-together time and a level."""

import re
from dataclasses import replace

from surgemax.common.messages import Message, Weight
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.providers.blocks import Block, chosen_blocks, split_blocks
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.tables.header import Header, degrees, read_header, unit_in
from surgemax.records.gauges.tables.interpret import table_readings
from surgemax.records.gauges.text.unpacking import Unpacked

NAME = "NOOS"
_HEAD = rb"(?:^#.*\n)*?^# *Location *:.*\n(?:^#(?! *Location| Timeseries).*\n)*"
_DERIVED = re.compile(r"astro|surge|model|max|min")


def recognises(head: str) -> bool:
    """A location and a quantity, which the format calls a unit, stand above rows of its kind."""
    keys = all(re.search(rf"(?m)^# *{key} *:", head) for key in ("Location", "Unit", "Source"))
    return keys and bool(re.match(r"(?:(?:#.*)?\n)+(?: *\d{12}[ \t]|\Z)", head))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read each block of water levels."""
    described = [_describe(block, notes) for block in split_blocks(source, _HEAD)]
    own = replace(options, time_column="1", level_column="2", rows=None)
    return [
        table_readings(block.table(source.label, NAME, ["time", "level"]), own, notes, header)
        for block, header in chosen_blocks(described, source.label, options, notes)
    ]


def _describe(block: Block, notes: Notes) -> tuple[Block, Header, str | None]:
    pairs = re.findall(r"(?m)^# *(\w+) *: *(.*?)\s*$", block.head.replace(":\n", ": ?\n"))
    keys = {key.lower(): value for key, value in pairs if value != "?"}
    east, _, north = keys.get("position", "").strip("()").partition(",")
    quantity, origin = keys.get("unit", "waterlevel"), keys.get("source", "observed")
    zone = read_header(block.head.splitlines()).zone
    header = Header(
        name=keys.get("location"),
        latitude=degrees(north.strip(), 90),
        longitude=degrees(east.strip(), 360),
        zone="+01:00" if zone == "MET" else zone,
        unit=unit_in(quantity),
    )
    is_level = "waterlevel" in quantity.lower().replace(" ", "") or quantity == header.unit
    if not is_level or _DERIVED.search(quantity):
        return block, header, f"the quantity {quantity}"
    if not re.search("(?i)obs|meas", origin):
        text = f"Took {{n}} file(s) from the source {origin!r} for observations; check it"
        notes.add(Message(text, Weight.REMARK, code="maybe_predicted"))
    return block, header, None
