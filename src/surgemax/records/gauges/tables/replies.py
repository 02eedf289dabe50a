"""Read JSON replies: NOAA CO-OPS, CHS IWLS, ERDDAP, or any list of flat objects."""

import json
import re
from typing import Any

import numpy as np
import pyarrow as pa

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.tables.table import Table

NOAA_JSON = "NOAA JSON"
IWLS_JSON = "CHS IWLS JSON"
_EMPTY_WINDOW = ("No data was found", "Your query produced no matching results")
_METADATA_KEYS = {"id": "Station ID", "name": "Station name", "lat": "Latitude", "lon": "Longitude"}


def json_table(text: bytes, label: str) -> Table:
    """Lay a JSON document out as a table, with its metadata as the preamble."""
    document = _parse(text, label)
    preamble: list[str] = []
    entries = document
    if isinstance(document, dict):
        if "error" in document or "errors" in document:
            return service_message(_error_text(document), label)
        if "predictions" in document:
            raise SurgemaxError(
                f"{label} holds tide predictions. Download observed water levels.",
                code="predicted_tide",
            )
        preamble = _preamble(document)
        entries = _entries(document)
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise SurgemaxError(
            f"{label} is JSON, but not a list of objects with a time and a level. Save it as CSV.",
            code="no_table",
        )
    return entries_table(entries, label, preamble, "JSON")


def entries_table(
    entries: list[dict[str, Any]], label: str, preamble: list[str], kind: str
) -> Table:
    """Lay flat objects out as rows, under the names of their fields."""
    entries = [entry for entry in entries if entry]
    names = list(dict.fromkeys(key for entry in entries for key in entry))[: limits.MOST_COLUMNS]
    return Table(
        label,
        preamble=preamble,
        names=names,
        columns=[pa.array([_cell(entry.get(name)) for entry in entries]) for name in names],
        lines=np.arange(1, len(entries) + 1),
        misaligned=np.zeros(len(entries), bool),
        format=_format(names, kind),
        line_word="entry",
    )


def service_message(message: str, label: str) -> Table:
    """Return an empty table for a service's way of saying "nothing then"; refuse other errors."""
    if any(phrase in message for phrase in _EMPTY_WINDOW):
        return Table(label)
    raise SurgemaxError(
        f"{label} holds an error message from the service instead of data: {message[:300]!r}. "
        "Correct the request and download it again.",
        code="service_error",
    )


def _parse(text: bytes, label: str) -> Any:
    if len(text) > limits.LARGEST_JSON:
        raise SurgemaxError(
            f"{label} holds more than {limits.LARGEST_JSON / 1e6:g} MB, the limit for one JSON "
            "file. Split it, or use CSV.",
            code="too_large",
        )
    try:
        # A code fence or a comment comes along when a reply is copied from a page.
        return json.loads(re.sub(rb"\A(?:\s*(?:```|//).*\n)+|\n```\s*\Z", b"", text))
    except (ValueError, RecursionError) as error:
        raise SurgemaxError(
            f"{label} is not complete, valid JSON ({error}). Download it again.", code="damaged"
        ) from error


def _error_text(document: dict[str, Any]) -> str:
    error = document.get("error") or document.get("errors")
    return str(error.get("message", error) if isinstance(error, dict) else error)


def _preamble(document: dict[str, Any]) -> list[str]:
    metadata = document.get("metadata")
    facts = document | (metadata if isinstance(metadata, dict) else {})
    return [
        f"{_METADATA_KEYS.get(key, key)}: {' '.join(_cell(value).split())}"
        for key, value in facts.items()
        if isinstance(value, str | int | float)
    ]


def _entries(document: dict[str, Any]) -> Any:
    match document:
        case {"table": {"columnNames": [*names], "columnUnits": [*units], "rows": [*rows]}}:
            titles = [f"{n} ({u})" if u else str(n) for n, u in zip(names, units, strict=False)]
            if all(isinstance(row, list) for row in rows):
                return [dict(zip(titles, row, strict=False)) for row in rows]
        case {"data": entries}:
            return entries
    lists = [value for value in document.values() if isinstance(value, list)]
    return lists[0] if len(lists) == 1 else None


def _cell(value: object) -> str:
    return "" if value is None else str(value).strip().encode(errors="replace").decode()


def _format(names: list[str], kind: str) -> str:
    if "eventDate" in names:
        return IWLS_JSON
    return NOAA_JSON if {"t", "v"} <= set(names) else kind
