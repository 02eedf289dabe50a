"""Rijkswaterstaat DIA and WIA: sections in brackets, then `value/quality:` pairs in UTC+1."""

import re
from datetime import datetime

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.levels.flags import INTERPOLATED
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.providers.blocks import Block, chosen_blocks, split_blocks, unreadable
from surgemax.records.gauges.readings import Readings, note_fixed_layout, plain_stamps
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.vocabulary import DUTCH_PREDICTION

NAME = "Rijkswaterstaat DIA"
_HEAD = rb"^\[(?:IDT|W3H|RKS)(?s:.*?)^\[WRD\].*\n"
_ENTRY = re.compile(r"(?:(\d{8};\d{4})(?:\d\d)?;)?([-+]?\d+(?:\.\d*)?)(?:/(\d+))?", re.ASCII)
_STEPS = {"s": 1, "sec": 1, "min": 60, "h": 3600, "uur": 3600, "d": 86_400}
_MISSING, _INTERPOLATED = 99, 25


def recognises(head: str) -> bool:
    """The file opens with one of its sections."""
    return bool(re.match(r"\s*\[(?:IDT;|W3H\])", head))


def read(source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
    """Read each block of observed levels, at regular or at listed times."""
    note_fixed_layout(NAME, options, notes, usable=["rows"])
    described = []
    keys: dict[str, list[str]] = {}
    for block in split_blocks(source, _HEAD):
        # A further period of the same series does not repeat its description.
        keys = ({} if "[W3H]" in block.head else keys) | _keys(block)
        described.append((block, _header(keys), _other_content(keys)))
    if not described:
        raise SurgemaxError(
            f"{source.label} ends before its [WRD] section. Download it again.", code="damaged"
        )
    chosen = chosen_blocks(described, source.label, options, notes)
    return [_readings(block, header, source.label) for block, header in chosen]


def _keys(block: Block) -> dict[str, list[str]]:
    rows = (line.strip().split(";") for line in block.head.split("\n"))
    return {key: values for key, *values in rows if values}


def _header(keys: dict[str, list[str]]) -> Header:
    place, datum = keys.get("LOC", [""]), keys.get("HDH", ["NVT"])[0]
    return Header(
        name=place[min(1, len(place) - 1)] or None,
        station=place[0] or None,
        zone="+01:00",
        unit=keys["EHD"][-1] if "EHD" in keys else "cm",
        datum=None if datum == "NVT" else datum,
    )


def _other_content(keys: dict[str, list[str]]) -> str | None:
    if "MUX" in keys:
        return "high and low waters or other paired values"
    if re.search(DUTCH_PREDICTION, " ".join(keys.get("ANA", []) + keys.get("WBM", []))):
        return "predicted tide"
    quantity = keys.get("GHD") or keys.get("PAR") or ["WATHTE"]
    return None if quantity[0] == "WATHTE" else f"the quantity {' '.join(quantity[:2])}"


def _readings(block: Block, header: Header, label: str) -> Readings:
    entries, lines = [], []
    for line, text in enumerate(block.body.decode().split("\n"), block.skipped + 1):
        found = [_ENTRY.fullmatch(cell.strip()) for cell in text.split(":") if cell.strip()]
        if not all(found):
            raise unreadable(label, line, "made of `value/quality:` pairs")
        entries += [match.groups("") for match in found if match]
        lines += [line] * len(found)
    times = [entry[0] for entry in entries]
    levels = np.array([float(entry[1]) for entry in entries])
    quality = np.array([int(entry[2] or 0) for entry in entries])
    if any(times):
        clock = pd.to_datetime(times, format="%Y%m%d;%H%M", errors="coerce").to_numpy("M8[s]")
    else:
        clock = _regular_times(_keys(block).get("TYD", []), len(entries), label)
    verdicts = {
        "Dropped {n} value(s) flagged as missing": quality == _MISSING,
        INTERPOLATED: quality == _INTERPOLATED,
        "Kept {n} value(s) with another quality code than 0": ~np.isin(quality, [0, _INTERPOLATED]),
    }
    table = Table(label, lines=np.array(lines), format=NAME)
    return Readings(table, header, plain_stamps(clock), levels, verdicts)


def _regular_times(period: list[str], count: int, label: str) -> np.ndarray:
    try:
        start, end = (
            datetime.strptime("".join(period[i : i + 2])[:12], "%Y%m%d%H%M") for i in (0, 2)
        )
        step = np.timedelta64(int(period[4]) * _STEPS[period[5].lower()], "s")
    except (ValueError, IndexError, KeyError) as error:
        raise SurgemaxError(
            f"{label}: cannot read TYD;{';'.join(period)} as start, end and step. Correct it.",
            code="damaged",
        ) from error
    clock = np.datetime64(start, "s") + step * np.arange(count)
    # The values carry no times, so one that is lost would shift all those after it.
    if not count or clock[-1] != np.datetime64(end):
        raise SurgemaxError(
            f"{label}: {count:,} values do not fill the period from {start} to {end}, so their "
            "times are uncertain. Download the file again.",
            code="damaged",
        )
    return clock
