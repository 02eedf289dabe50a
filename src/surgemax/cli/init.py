"""`surgemax init`: write a commented config."""

import argparse
from pathlib import Path

from surgemax.common.atomic import write_text
from surgemax.common.errors import SurgemaxError


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add the `init` subcommand."""
    parser = commands.add_parser("init", help="write a commented config.yaml")
    parser.add_argument(
        "folder", nargs="?", default=".", type=Path, metavar="DIR", help="default: here"
    )
    parser.set_defaults(handler=_run)


def _run(arguments: argparse.Namespace) -> int:
    path = arguments.folder / "config.yaml"
    if path.exists():
        raise SurgemaxError(f"{path} exists already. Edit it, or name another folder.")
    write_text(path, Path(__file__).with_name("starter.yaml").read_text(encoding="utf-8"))
    print(
        f"Wrote {path}. Put your stations in it, then run this in its folder:\n  surgemax run "
        "stations"
    )
    return 0
