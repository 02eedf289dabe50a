"""Show a run as it goes: one bar in a terminal, and a few plain lines anywhere else."""

import os
import sys
from collections import Counter
from collections.abc import Iterable
from typing import Any, TextIO

from surgemax.cli.terminal.transcript import JobLine, Transcript

WARNINGS_PER_STATION = 5
MOST_WARNINGS = 20
MOST_SUBMISSIONS = 10
_PLAIN_UPDATES = 4
_BAR = "{percentage:3.0f}% |{bar:20}| {n}/{total} steps, {elapsed}  {desc}"


def show(lines: Iterable[str], stream: TextIO) -> None:
    """Print lines. A reader that has gone away, such as `head`, must not end the run."""
    text = "".join(f"{line}\n" for line in lines)
    try:
        stream.write(text.encode(stream.encoding, "replace").decode(stream.encoding))
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


class Screen:
    """Writes to standard error. If `verbose`, or Snakemake is, it only passes the lines on."""

    def __init__(self, transcript: Transcript, verbose: bool = False) -> None:
        self._transcript = transcript
        self._verbose = verbose
        self._has_bar = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._passed_on = 0
        self._bar: Any = None
        self._activity = ""
        self._updates = 0
        self._warnings: set[tuple[str, str]] = set()
        self._shown: Counter[str] = Counter()
        self._submissions = 0

    def take(self, lines: list[str]) -> None:
        """Add lines to the transcript, and show what deserves it."""
        for line in lines:
            running, message = self._transcript.running, self._transcript.add(line)
            self._verbose |= self._transcript.own_text
            if self._verbose:
                show(self._transcript.lines[self._passed_on :], sys.stderr)
                self._passed_on = len(self._transcript.lines)
                continue
            if message:
                self._hear(message)
            elif running != self._transcript.running:
                self._activity = self._transcript.running.replace("_", " ")
            elif "has been submitted with" in line:  # the queue's job id, for `scancel`
                self._submissions += 1
                if self._submissions <= MOST_SUBMISSIONS:
                    self.say(line)
            if not self._has_bar:
                self._report_progress()
        if self._has_bar and self._transcript.folder and not self._verbose:
            self._draw()

    def say(self, line: str, stream: TextIO | None = None) -> None:
        """Print a line above the bar."""
        if self._bar is not None:
            self._bar.clear()
        show([line], stream or sys.stderr)

    def close(self) -> None:
        """Take the bar away, and count the warnings that were held back."""
        if self._bar is not None:
            self._bar.close()
            self._bar = None
        if held_back := len(self._warnings) - self._shown.total():
            self.say(f"Warnings not shown: {held_back}. The report and results/logs/ have all.")

    def _hear(self, message: JobLine) -> None:
        about = f"{message.subject}: " if message.subject else ""
        if not message.text.startswith("Warning: "):
            self._activity = about + message.text
        elif (about, message.text) not in self._warnings:
            self._warnings.add((about, message.text))
            if self._shown[about] < WARNINGS_PER_STATION and self._shown.total() < MOST_WARNINGS:
                self._shown[about] += 1
                self.say(f"Warning: {about}{message.text.removeprefix('Warning: ')}")

    def _report_progress(self) -> None:
        done, total = self._transcript.done, self._transcript.total
        if total and _PLAIN_UPDATES * done // total >= self._updates:
            self._updates = _PLAIN_UPDATES * done // total + 1
            self.say(f"{done} of {total} steps done")

    def _draw(self) -> None:
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(bar_format="Planning the run", leave=False, dynamic_ncols=True)
        if self._transcript.total:
            self._bar.bar_format = _BAR
            self._bar.n, self._bar.total = self._transcript.done, self._transcript.total
        activity = "".join(letter for letter in self._activity if letter.isprintable())
        self._bar.set_description_str(activity)
