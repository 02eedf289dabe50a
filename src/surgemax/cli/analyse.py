"""`surgemax analyse`: one station from its files or a service, with no config."""

import argparse
import os
import re
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surgemax.cli.output import output_folder
from surgemax.cli.read import add_read_arguments, options_from
from surgemax.common.atomic import write_text
from surgemax.common.errors import SurgemaxError
from surgemax.pipeline.job import collect_seldom
from surgemax.records.gauges.paths import expand_paths

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from surgemax.config.keywords import Keywords

CONFIG_NAME = "analyse.yaml"  # not config.yaml, which is the user's and is never overwritten


def register(
    commands: "argparse._SubParsersAction[argparse.ArgumentParser]", with_settings: bool = True
) -> None:
    """Add the `analyse` subcommand. Its settings' flags load pydantic, so others go without."""
    parser = commands.add_parser(
        "analyse",
        help="analyse one station, with no config",
        usage="%(prog)s (FILE... | --service NAME --record ID) [options]",
    )
    add_read_arguments(parser)
    files = next(action for action in parser._actions if action.dest == "files")
    files.nargs, files.required = "*", False
    parser.add_argument(
        "--output", type=Path, metavar="DIR", help="default: surgemax-<first file's name>"
    )
    if with_settings:
        from surgemax.cli.flags import add_setting_flags

        add_setting_flags(parser)
    parser.set_defaults(handler=_run)


def _run(arguments: argparse.Namespace) -> int:
    import yaml

    settings = _settings(arguments)
    # Files are written last, so that after a failure they still describe the results there.
    folder = output_folder(settings, arguments.output)
    write_text(folder / "analyse.log", "".join(f"{line}\n" for line in _analyse(settings, folder)))
    config = yaml.safe_dump(_as_config(settings), allow_unicode=True, sort_keys=False)
    write_text(folder / CONFIG_NAME, config)
    return 0


def _as_config(settings: "Keywords") -> dict[str, Any]:
    """In a config, a neighbour is another station."""
    config: dict[str, Any] = settings.as_config()
    others = {f"neighbour_{n}": path for n, path in enumerate(settings.neighbours, 1)}
    if others:
        config["stations"][0]["neighbours"] = list(others)
        config["stations"] += [{"id": name, "files": [path]} for name, path in others.items()]
    return config


def _settings(arguments: argparse.Namespace) -> "Keywords":
    from surgemax.cli.flags import settings_from
    from surgemax.config.keywords import Keywords
    from surgemax.config.load import validated

    reading = {k: v for k, v in asdict(options_from(arguments)).items() if v is not None}
    given: dict[str, Any] = reading | settings_from(arguments)
    if arguments.files:
        paths = expand_paths(arguments.files)
        given["files"], origin = (
            [str(path.resolve()) for path in paths],
            re.split(r"\.(?! )", paths[0].name)[0],
        )
    elif "service" in given and "record" in given:
        origin = f"{given['service']}-{given['record']}"
    else:
        raise SurgemaxError("Name the station's files, or give both --service and --record.")
    # analyse.yaml is written in another folder.
    for section, key in (("cyclones", "tracks"), ("design", "projections")):
        if name := given.get(section, {}).get(key):
            given[section][key] = str(Path(name).expanduser().resolve())
    if "neighbours" in given:
        given["neighbours"] = [str(Path(n).expanduser().absolute()) for n in given["neighbours"]]
        for pattern in given["neighbours"]:
            expand_paths([pattern])  # a mistyped name is an error, and not a neighbour that failed
    slug = re.sub(r"[^A-Za-z0-9-]+", "_", origin).strip("_-")[:60]
    return validated(Keywords, {"id": slug or "station"} | given)


def _analyse(settings: "Keywords", folder: Path) -> list[str]:
    """Returns what it said on the way, for the log."""
    # As in the workflow's jobs. The matrices are small, so more threads only slow them.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    collect_seldom()
    log: list[str] = []

    def say(*lines: str) -> None:
        for line in lines:
            print(line, file=sys.stderr, flush=True)
            log.append(line)

    with _second_core() as helper:
        from surgemax.station.analysis.entry import stored_source, with_neighbours
        from surgemax.station.analysis.result import Analysis
        from surgemax.station.analysis.saving import save_results

        source = stored_source(settings, folder / "data", say)
        say(*source.notes)
        analysis = Analysis(source, *with_neighbours(settings, settings.neighbours))
        report = save_results(analysis.stages, analysis.station, folder / "results", helper)
    lesser = analysis.messages.query("weight in ('note', 'routine')")["text"]
    say(*(text for text in lesser if text not in source.notes))
    print(f"\n{analysis}\n\nReport: {report.resolve()}")
    return log


@contextmanager
def _second_core() -> "Iterator[Executor | None]":
    """A fresh process, which loads its libraries while this one reads the record."""
    if (os.cpu_count() or 1) < 2:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    os.environ["PYTHONSAFEPATH"] = "1"  # or a signal.py in this folder would stop it
    leave_interrupts = (signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(1, get_context("spawn"), signal.signal, leave_interrupts) as helper:
        helper.submit(_load_libraries)
        yield helper


def _load_libraries() -> None:
    collect_seldom()
    for name in ("station.as_read.levels", "station.outputs.figures"):
        import_module(f"surgemax.{name}")
