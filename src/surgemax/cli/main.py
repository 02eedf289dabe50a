"""Parse the command line and hand over to a subcommand."""

import argparse
import sys
from collections.abc import Sequence
from importlib.metadata import version

from surgemax.cli import analyse, find, fit, init, read, run
from surgemax.common.errors import SurgemaxError

INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run `surgemax` and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["run"]:
        run.run_workflow(words[1:])
    parser = argparse.ArgumentParser(
        prog="surgemax", description="Storm-surge return levels from tide-gauge records with gaps."
    )
    parser.add_argument("--version", action="version", version=f"surgemax {version('surgemax')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    analyse.register(commands, with_settings=words[:1] == ["analyse"])
    for command in (fit, find, init, run, read):
        command.register(commands)
    arguments = parser.parse_args(words)
    try:
        return arguments.handler(arguments)
    except (SurgemaxError, OSError) as error:
        print(f"surgemax: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print("surgemax: Ran out of memory. Free some, or use a shorter record.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
