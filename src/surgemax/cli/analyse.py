"""`surgemax analyse`: one station from its files, with no config."""

import argparse
import json
import re
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import yaml

from surgemax.atomic import write_text
from surgemax.cli.read import add_read_arguments, options_from
from surgemax.errors import SurgemaxError
from surgemax.gauges.paths import expand_paths
from surgemax.pipeline.launch import snakemake_command

CONFIG_NAME = "analyse.yaml"  # not config.yaml, which is the user's and is never overwritten


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add the `analyse` subcommand."""
    parser = commands.add_parser("analyse", help="analyse one station's files, with no config")
    add_read_arguments(parser)
    parser.add_argument("--name", help="the station's name in the report")
    parser.add_argument("--latitude", type=float, help="degrees north")
    parser.add_argument("--longitude", type=float, help="degrees east")
    parser.add_argument(
        "--output", type=Path, metavar="DIR", help="default: surgemax-<first file's name>"
    )
    parser.set_defaults(handler=_run)


def _run(arguments: argparse.Namespace) -> int:
    from surgemax.config.load import (
        load_settings,  # pydantic, which the other commands need not wait for
    )

    station = _station(arguments)
    load_settings([], {"stations": [station]})
    folder = arguments.output or Path(f"surgemax-{station['id']}")
    write_text(
        folder / CONFIG_NAME,
        yaml.safe_dump({"stations": [station]}, allow_unicode=True, sort_keys=False),
    )
    command = snakemake_command(["stations", "--configfile", CONFIG_NAME])
    log = folder / "analyse.log"
    status = _run_quietly(command, folder, log)
    path = folder / "results" / "stations" / station["id"] / "overview.json"
    overview = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    if status:
        raise SurgemaxError(overview.get("failure") or f"The analysis stopped. {log} says why.")
    print(_summary(overview))
    print(f"\nReport: {(folder / 'results' / 'report.html').resolve()}")
    return 0


def _station(arguments: argparse.Namespace) -> dict[str, Any]:
    paths = expand_paths(arguments.files)
    slug = re.sub(r"[^A-Za-z0-9-]+", "_", paths[0].name.split(".")[0]).strip("_-")[:60]
    given = asdict(options_from(arguments)) | {
        key: getattr(arguments, key) for key in ("name", "latitude", "longitude")
    }
    station = {"id": slug or "station", "files": [str(path.resolve()) for path in paths]}
    return station | {key: value for key, value in given.items() if value is not None}


def _run_quietly(command: list[str], folder: Path, log: Path) -> int:
    """Show the stages' own messages and the progress; the rest of Snakemake's goes to the log."""
    with (
        log.open("w", encoding="utf-8") as kept,
        subprocess.Popen(
            command,
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        for line in process.stdout or ():
            kept.write(line)
            if match := re.match(r"\[(?!check_)[a-z_]+ \S+\] (.*)|(\d+ of \d+ steps.*)", line):
                print(match[1] or match[2], file=sys.stderr)
    return process.returncode


def _summary(overview: dict[str, Any]) -> str:
    lines = [f"\n{overview['name']}: surge above the predicted tide, not total water level"]
    if levels := overview["levels"]:
        lines.append(
            f"Recommended estimator: {overview['estimator']}, with 95% {levels[0]['interval']} "
            "intervals"
        )
    lines += [
        f"{row['period']:>6}-year  {row['level']:.2f} m  ({row['low']:.2f} to {row['high']:.2f})"
        for row in levels
    ]
    return "\n".join(
        [*lines, overview["reason"], *(f"Caution: {text}" for text in overview["cautions"])]
    )
