"""One run of the workflow, from its first step to its last line."""

import os
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from surgemax.cli.terminal.causes import GO_ON, explain
from surgemax.cli.terminal.closing import closing_lines, level_lines, place_lines
from surgemax.cli.terminal.process import supervise
from surgemax.cli.terminal.screen import Screen, show
from surgemax.cli.terminal.transcript import Transcript
from surgemax.common.atomic import write_text

_LAST_RULE = "check_stations"  # fails for a failed station, once all else is built


def watch(command: Sequence[str], asked: object = None) -> int:
    """Run Snakemake's `command`, and return the exit status to pass on. `asked` is not used."""
    transcript = Transcript()
    screen = Screen(transcript)
    levels_shown = False

    def take(lines: list[str]) -> None:
        nonlocal levels_shown
        screen.take(lines)
        if not levels_shown and _levels_precede_study(transcript):
            levels_shown = True
            for line in level_lines(transcript.planned, _folder(transcript)):
                screen.say(line, sys.stdout)

    try:
        ending = supervise(command, take, lambda: screen.say("Stopping the jobs..."))
    finally:
        screen.close()
    if ending.stopped_by and ending.status:
        forced = (
            " On a cluster, look for jobs that are still queued." if ending.status == -9 else ""
        )
        show([f"surgemax: Stopped.{forced} {GO_ON}"], sys.stderr)
        return 128 + ending.stopped_by
    folder = _folder(transcript)
    understood = not ending.status or (transcript.has_begun and not transcript.errors)
    if transcript.folder is None and understood and ending.status >= 0:
        # No run was asked for, but a graph, a report, a lint or the like.
        show([] if transcript.own_text else transcript.lines, sys.stderr)
        return ending.status
    if not ending.status or {job.rule for job in transcript.failures} == {_LAST_RULE}:
        show(_results(transcript, folder, levels_shown), sys.stdout)
    if ending.status:
        causes = explain(transcript, ending.status, folder, _keep(transcript, folder))
        show([f"\nsurgemax: {cause}" for cause in causes], sys.stderr)
    return ending.status if ending.status >= 0 else 128 - ending.status


def _folder(transcript: Transcript) -> Path:
    return Path(os.path.relpath(transcript.folder or "."))


def _levels_precede_study(transcript: Transcript) -> bool:
    """The levels need not wait minutes for the study, unless Snakemake's text would bury them."""
    unfinished = transcript.planned - transcript.finished
    is_ready = "tabulate_levels" in transcript.finished
    return is_ready and "gather_simulation" in unfinished and not transcript.own_text


def _results(transcript: Transcript, folder: Path, levels_shown: bool) -> list[str]:
    if transcript.dry_run:
        return []
    if levels_shown:
        return place_lines(transcript.planned, folder)
    if transcript.planned:
        return closing_lines(transcript.planned, folder)
    closing = closing_lines(transcript.rules, folder)
    return ["Nothing to be done: the results are up to date.", *closing]


def _keep(transcript: Transcript, folder: Path) -> Path | None:
    """Snakemake's own log lacks what the jobs printed, and starts too late for some errors."""
    path = folder / ".snakemake" / "log" / f"{time.strftime('%Y-%m-%dT%H%M%S')}.surgemax.log"
    try:
        write_text(path, "\n".join([*transcript.lines, ""]))
    except OSError:
        return None
    return path
