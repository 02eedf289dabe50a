"""`surgemax read`: print a station's hourly series as it was understood."""

import argparse
import os
import re
import sys
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TextIO

from surgemax.records.gauges.options import DATE_ORDERS, OVERRULABLE, ReadOptions, holding
from surgemax.records.gauges.paths import expand_paths

if TYPE_CHECKING:
    import pandas as pd

_ROWS_PER_WRITE = 50_000


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add the `read` subcommand."""
    parser = commands.add_parser(
        "read",
        help="print gauge files as one hourly series",
        description="Print the hourly series as CSV (UTC, metres, valid hours only). "
        "What was detected, assumed and dropped goes to standard error.",
    )
    add_read_arguments(parser)
    parser.add_argument(
        "--holds", choices=("water", "surge"), help="surge: read the column named as a residual"
    )
    parser.set_defaults(handler=_run)


def add_read_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE... (as `files`) and the flags that settle what the files leave unsaid."""
    parser.add_argument("files", nargs="+", metavar="FILE", help="one station's files, or globs")
    parser.add_argument(
        "--timezone", metavar="ZONE", help="zone of the times: UTC, -03:30, AST, America/Halifax"
    )
    parser.add_argument("--units", metavar="UNIT", help="unit of the levels: m, cm, mm or ft")
    add_table_arguments(parser)
    parser.add_argument(
        "--overrule",
        action="append",
        choices=OVERRULABLE,
        help="follow --timezone or --units against the files, or take them all for one station's",
    )


def add_table_arguments(parser: argparse.ArgumentParser) -> None:
    """Add those of the flags that apply to a table of any quantity."""
    # Otherwise argparse takes the value in `--timezone -03:30` for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument(
        "--date-order", type=str.lower, choices=DATE_ORDERS, help="how to read 01/02/2003"
    )
    parser.add_argument(
        "--time-column",
        metavar="COLUMN",
        help="name or number (from 1) of the time column; join several with commas",
    )
    parser.add_argument(
        "--level-column", metavar="COLUMN", help="name or number (from 1) of the level column"
    )
    parser.add_argument(
        "--missing-value",
        dest="missing_values",
        action="append",
        type=float,
        metavar="NUMBER",
        help="a number that marks a gap; may be repeated",
    )
    parser.add_argument(
        "--valid-range",
        nargs=2,
        type=float,
        metavar=("LOW", "HIGH"),
        help="levels outside it, in the files' unit, are gaps",
    )
    parser.add_argument(
        "--time-format",
        metavar="FORMAT",
        help="matlab, excel, decimal_year, 'days since 1970-01-01', '%%Y %%j %%H' and the like",
    )
    parser.add_argument(
        "--rows",
        action="append",
        metavar="COLUMN=VALUE",
        help="read only these rows; repeat it for a column to add less preferred ones",
    )
    parser.add_argument("--flag-column", metavar="COLUMN", help="name or number of a quality flag")
    parser.add_argument(
        "--bad-flag",
        dest="bad_flags",
        action="append",
        metavar="FLAG",
        help="a flag that marks a bad level; may be repeated",
    )


def options_from(arguments: argparse.Namespace) -> ReadOptions:
    """Collect the flags that `add_read_arguments` added."""
    given: dict[str, Any] = {
        key.name: getattr(arguments, key.name, None) for key in fields(ReadOptions)
    }
    lists: dict[str, Any] = {
        key: tuple(value) for key, value in given.items() if isinstance(value, list)
    }
    return ReadOptions(**given | lists)


def _run(arguments: argparse.Namespace) -> int:
    from surgemax.records.gauges.read import (
        read_gauge,  # loads pandas, which --help should not wait for
    )

    options = holding(options_from(arguments), arguments.holds)
    record = read_gauge(expand_paths(arguments.files), options)
    print(*record.notes, sep="\n", file=sys.stderr)
    try:
        _write_series(record.series, sys.stdout)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader (such as `head`) has had enough. Python flushes again at exit: send it nowhere.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _write_series(series: "pd.DataFrame", stream: TextIO) -> None:
    stream.write("time,level\n")
    for start in range(0, len(series), _ROWS_PER_WRITE):
        block = series.iloc[start : start + _ROWS_PER_WRITE]
        times = block["time"].to_numpy().astype(str).tolist()
        rows = zip(times, block["level"].tolist(), strict=True)
        stream.write("".join(f"{time}Z,{level}\n" for time, level in rows))
