"""One run of the workflow, from its first step to its last line."""

import os
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from surgemax.atomic import write_text
from surgemax.cli.terminal.causes import GO_ON, explain
from surgemax.cli.terminal.closing import closing_lines
from surgemax.cli.terminal.process import supervise
from surgemax.cli.terminal.screen import Screen, show
from surgemax.cli.terminal.transcript import Transcript

_LAST_RULE = "check_stations"  # fails for a failed station, once all else is built


def watch(command: Sequence[str], asked: object = None) -> int:
    """Run Snakemake's `command`, and return the exit status to pass on. `asked` is not used."""
    transcript = Transcript()
    screen = Screen(transcript)
    try:
        ending = supervise(command, screen.take, lambda: screen.say("Stopping the jobs..."))
    finally:
        screen.close()
    if ending.stopped_by and ending.status:
        forced = (
            " On a cluster, look for jobs that are still queued." if ending.status == -9 else ""
        )
        show([f"surgemax: Stopped.{forced} {GO_ON}"], sys.stderr)
        return 128 + ending.stopped_by
    folder = Path(os.path.relpath(transcript.folder or "."))
    understood = not ending.status or (transcript.has_begun and not transcript.errors)
    if transcript.folder is None and understood and ending.status >= 0:
        # No run was asked for, but a graph, a report, a lint or the like.
        show([] if transcript.own_text else transcript.lines, sys.stderr)
        return ending.status
    if not ending.status or {job.rule for job in transcript.failures} == {_LAST_RULE}:
        show(_results(transcript, folder), sys.stdout)
    if ending.status:
        causes = explain(transcript, ending.status, folder, _keep(transcript, folder))
        show([f"\nsurgemax: {cause}" for cause in causes], sys.stderr)
    return ending.status if ending.status >= 0 else 128 - ending.status


def _results(transcript: Transcript, folder: Path) -> list[str]:
    if transcript.dry_run:
        return []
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
