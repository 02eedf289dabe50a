"""Follow what Snakemake and its jobs print. Lines that are not recognised are only kept."""

import re
from dataclasses import dataclass, field

_SAID = re.compile(r"\[([a-z]\w*)(?: ([^\]]*))?\] (.*)")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_LOG_HINT = " (check log file(s) for error details)"


@dataclass(frozen=True)
class Message:
    """A job's line; see `pipeline.job.say`."""

    rule: str
    subject: str  # its wildcards, such as a station's id
    text: str


@dataclass
class FailedJob:
    """A job, or a cluster's group of jobs."""

    rule: str
    status: int | None  # negative: killed by that signal
    id: str | None = None
    logs: list[str] = field(default_factory=list)


class Transcript:
    """The state of a run, as far as its output tells."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.planned: set[str] = set()  # rules
        self.done = self.total = 0
        self.messages: list[Message] = []
        self._failures: list[FailedJob] = []
        self._block: str | None = None
        self._status: int | None = None

    @property
    def failures(self) -> list[FailedJob]:
        """Each failed job once, though Snakemake may repeat it."""
        return list({job.id: job for job in reversed(self._failures)}.values())[::-1]

    def has(self, start: str) -> bool:
        """Whether some line starts so."""
        return any(line.startswith(start) for line in self.lines)

    def add(self, line: str) -> Message | None:
        """Take in a line, and return it as a message if a job said it."""
        line = _COLOUR.sub("", line).rstrip()
        self.lines.append(line)
        if said := _SAID.match(line):
            self.messages.append(Message(said[1], said[2] or "", said[3]))
            return self.messages[-1]
        if self._block == "plan":
            self._read_plan(line)
        elif self._block == "failure" and line.startswith(" "):
            self._read_failure(line.strip())
        else:
            self._block = None
            self._read_event(line)
        return None

    def _read_event(self, line: str) -> None:
        if line == "Job stats:":
            self._block = "plan"
        elif steps := re.match(r"(\d+) of (\d+) steps ", line):
            self.done, self.total = int(steps[1]), int(steps[2])
        elif ended := re.search(r"non-zero exit status (\d+)\.$", line):
            self._status = int(ended[1]) if int(ended[1]) <= 128 else 128 - int(ended[1])
        elif killed := re.search(r"died with <Signals\.\w+: (\d+)>\.$", line):
            self._status = -int(killed[1])
        elif failed := re.match(r"Error in rule (\w+):", line):
            self._failures.append(FailedJob(failed[1], self._status))
            self._block, self._status = "failure", None
        elif line == "    jobs:":  # a group's failure has no heading, and its log comes before this
            self._adopt_group()
        elif again := re.match(r"Trying to restart job (\w+)", line):
            self._failures = [job for job in self._failures if job.id != again[1]]

    def _adopt_group(self) -> None:
        self._failures.append(FailedJob("a group of jobs", None))
        self._block = "failure"
        self._read_failure(self.lines[-2].strip())

    def _read_plan(self, line: str) -> None:
        if row := re.fullmatch(r"(\w+) +(\d+)", line):
            if row[1] == "total":
                self.total, self._block = int(row[2]), None
            else:
                self.planned.add(row[1])

    def _read_failure(self, line: str) -> None:
        job = self._failures[-1]
        key, _, value = line.partition(": ")
        if key == "jobid":
            job.id = job.id or value
        elif key == "log":
            job.logs += value.removesuffix(_LOG_HINT).split(", ")
