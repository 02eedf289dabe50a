"""The state of a run, from the events of our Snakemake logger plugin and from what the jobs say."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from snakemake_logger_plugin_surgemax import EVENT_MARK, USER_ERROR

_SAID = re.compile(r"\[([a-z]\w*)(?: ([^\]]*))?\] (.*)")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


@dataclass(frozen=True)
class JobLine:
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
    """`lines` is all the text, which is kept for the log but tells nothing of the run's state."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.messages: list[JobLine] = []
        self.has_begun = False  # Snakemake has accepted its options
        self.own_text = self.dry_run = False  # the first if the user asked for Snakemake's text
        self.folder: Path | None = None  # known once the workflow has started
        self.rules: set[str] = set()  # behind the targets, up to date or not
        self.planned: set[str] = set()
        self.done = self.total = 0
        self.running = ""  # the rule last started
        self.finished: set[str] = set()  # the rules of which a job has succeeded
        self._rule_of_job: dict[int, str] = {}
        self.failures: list[FailedJob] = []
        self.errors: list[tuple[str, str]] = []  # an exception's name, and its text

    def has(self, start: str) -> bool:
        """Whether some line starts so."""
        return any(line.startswith(start) for line in self.lines)

    def add(self, line: str) -> JobLine | None:
        """Take in a line, and return it if a job said it."""
        text, mark, event = line.partition(EVENT_MARK)
        if mark:
            try:
                self._take(**json.loads(event))
            except (ValueError, TypeError):  # a job wrote into the middle of it
                text = line
            if not text:
                return None
        self.lines.append(_COLOUR.sub("", text).rstrip())
        if said := _SAID.match(self.lines[-1]):
            self.messages.append(JobLine(said[1], said[2] or "", said[3]))
            return self.messages[-1]
        return None

    def _take(self, event: str, **facts: Any) -> None:
        match event:
            case "settings":
                self.has_begun = True
                self.own_text, self.dry_run = facts["own_text"], facts["dry_run"]
            case "workflow_started":
                self.folder = Path(facts["folder"])
            case "rulegraph":
                self.rules = set(facts["rules"])
            case "run_info":
                self.planned, self.total = set(facts["stats"]), facts["stats"]["total"]
            case "progress":
                self.done, self.total = facts["done"], facts["total"]
            case "job_info":  # it may be a second attempt
                self.running = self._rule_of_job[facts["jobid"]] = facts["rule_name"]
                self.failures = [job for job in self.failures if job.id != str(facts["jobid"])]
            case "job_finished":
                self.finished.add(self._rule_of_job.get(facts["job_id"], ""))
            case "job_error":
                self._fail(facts["rule_name"], str(facts["jobid"]), facts["log"])
            case "group_error":
                logs = [log for _, logs in facts["jobs"] for log in logs]
                self._fail("a group of jobs", facts["groupid"], [*facts["aux_logs"], *logs])
            case _:
                self.errors.append((facts.get("exception", USER_ERROR), facts["text"]))

    def _fail(self, rule: str, id: str, logs: list[str]) -> None:
        if all(job.id != id for job in self.failures):  # Snakemake repeats them at the end
            status = exit_status(self.errors[-1][1]) if self.errors else None
            self.failures.append(FailedJob(rule, status, id, logs))


def exit_status(error: str) -> int | None:
    """How a job's process ended, from the text of Python's `CalledProcessError`."""
    if killed := re.search(r"died with <Signals\.\w+: (\d+)>", error):
        return -int(killed[1])
    if ended := re.search(r"non-zero exit status (\d+)", error):
        return int(ended[1]) if int(ended[1]) <= 128 else 128 - int(ended[1])
    return None
