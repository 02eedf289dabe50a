"""`surgemax find`: look a gauge up by name or position."""

import argparse
import json
import re
import shlex
import sys
from typing import Any

from surgemax.common.errors import SurgemaxError


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add the `find` subcommand."""
    parser = commands.add_parser(
        "find",
        help="find a gauge to download",
        description="List gauges at the download services, best first. It needs no network.",
    )
    parser.add_argument("text", nargs="*", metavar="TEXT", help="a name, a country or an id")
    parser.add_argument(
        "--near", nargs=2, type=float, metavar=("LAT", "LON"), help="degrees north and east"
    )
    parser.add_argument("--limit", type=int, default=10, metavar="N", help="default: 10")
    parser.add_argument("--csv", action="store_true", help="print every column, as CSV")
    parser.set_defaults(handler=_run)


def _run(arguments: argparse.Namespace) -> int:
    from surgemax.records.catalogue.search import (
        find,  # loads pandas, which --help should not wait for
    )

    text = " ".join(arguments.text)
    gauges = find(text, near=arguments.near and tuple(arguments.near), limit=arguments.limit)
    if gauges.empty:
        raise SurgemaxError(
            f"No gauge in the lists is called {text!r}. Try a shorter name, or --near LAT LON."
        )
    if arguments.csv:
        gauges.to_csv(sys.stdout, index=False, lineterminator="\n")
    else:
        rows = gauges.astype(object).where(gauges.notna(), None).to_dict("records")
        print(*_table(rows), "", *_how_to_use(rows[0]), sep="\n")
    return 0


def _table(gauges: list[dict[str, Any]]) -> list[str]:
    rows = [("Service", "Record", "Name", "Position", "Distance", "Years", "Note")]
    for gauge in gauges:
        rows.append(
            (
                gauge["service"],
                gauge["record"],
                ", ".join(filter(None, [gauge["name"], gauge["country"]])),
                f"{gauge['latitude']:.2f} {gauge['longitude']:.2f}",
                "" if gauge["distance_km"] is None else f"{gauge['distance_km']:.0f} km",
                f"{gauge['first_year']}-{gauge['last_year']}" if gauge["first_year"] else "",
                gauge["note"],
            )
        )
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    padded = ([cell.ljust(max(map(len, column))) for cell in column] for column in columns)
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def _how_to_use(gauge: dict[str, Any]) -> list[str]:
    service, record = gauge["service"], gauge["record"]
    id = re.sub(r"[^a-z0-9]+", "_", gauge["name"].lower()).strip("_") or "gauge"
    return [
        "To analyse the first:",
        f"  surgemax analyse --service {service} --record {shlex.quote(record)}",
        "or list it under `stations` in config.yaml:",
        f"  - {{id: {id}, service: {service}, record: {json.dumps(record)}}}",
    ]
