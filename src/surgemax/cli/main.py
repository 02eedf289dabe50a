"""Parse the command line and hand over to a subcommand."""

import argparse
import sys
from collections.abc import Sequence

from surgemax.cli import read
from surgemax.errors import SurgemaxError


def main(argv: Sequence[str] | None = None) -> int:
    """Run `surgemax` and return its exit status."""
    parser = argparse.ArgumentParser(prog="surgemax")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    read.register(commands)
    arguments = parser.parse_args(argv)
    try:
        return arguments.handler(arguments)
    except SurgemaxError as error:
        print(f"surgemax: {error}", file=sys.stderr)
        return 1
