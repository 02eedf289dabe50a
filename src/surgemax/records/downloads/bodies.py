"""Checks that a reply is the whole table or JSON document that was asked for."""

import json
import re
from typing import Any

from surgemax.records.downloads.client import Reply
from surgemax.records.downloads.failures import PassingError, excerpt


def parse_json(reply: Reply) -> Any:
    """Return the decoded body."""
    try:
        return json.loads(reply.body)
    except ValueError as error:
        raise PassingError(f"the reply is cut off or not JSON: {excerpt(reply.body)}") from error


def require_rows(table: bytes, row: bytes) -> None:
    """Raise unless `table` has rows, and each line is blank or matches the pattern `row`."""
    if not table.strip():
        raise PassingError("the reply has no rows")
    stray = re.search(rb"(?m)^(?![ \t]*(?:" + row + rb")?[ \t\r]*$).+", table)
    if stray:
        rest = table[stray.start() : stray.start() + 2000]
        raise PassingError(f"the reply is cut off or not data: {excerpt(rest)}")


def require_final_newline(table: bytes) -> None:
    """Raise if the last row is unfinished: its number may have lost digits."""
    if not table.endswith(b"\n"):
        raise PassingError("the reply was cut off within a row")


def years_matching(table: bytes, usable_row: bytes) -> set[int]:
    """Return the years of the rows that start with `usable_row`, whose one group is the year."""
    return {int(year) for year in set(re.findall(rb"(?m)^[ \t]*" + usable_row, table))}
