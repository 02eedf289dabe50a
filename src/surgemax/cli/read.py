"""`surgemax read`: print a station's hourly series as it was understood."""

import argparse
import os
import re
import sys
from typing import TYPE_CHECKING, TextIO

from surgemax.gauges.options import DATE_ORDERS, ReadOptions
from surgemax.gauges.paths import expand_paths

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
    parser.set_defaults(handler=_run)


def add_read_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE... (as `files`) and the flags that settle what the files leave unsaid."""
    # Otherwise argparse takes the value in `--timezone -03:30` for a flag.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("files", nargs="+", metavar="FILE", help="one station's files, or globs")
    parser.add_argument(
        "--timezone", metavar="ZONE", help="zone of the times: UTC, -03:30, AST, America/Halifax"
    )
    parser.add_argument("--units", metavar="UNIT", help="unit of the levels: m, cm, mm or ft")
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


def options_from(arguments: argparse.Namespace) -> ReadOptions:
    """Collect the flags that `add_read_arguments` added."""
    return ReadOptions(
        timezone=arguments.timezone,
        units=arguments.units,
        date_order=arguments.date_order,
        time_column=arguments.time_column,
        level_column=arguments.level_column,
        missing_values=tuple(arguments.missing_values) if arguments.missing_values else None,
    )


def _run(arguments: argparse.Namespace) -> int:
    from surgemax.gauges.read import read_gauge  # loads pandas, which --help should not wait for

    record = read_gauge(expand_paths(arguments.files), options_from(arguments))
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
