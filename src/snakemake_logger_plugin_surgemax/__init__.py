"""A Snakemake logger plugin that passes a run's events to `surgemax run`, which shows them.

Each event is a line of JSON on standard error, behind a mark that no text has. Every
Snakemake in the environment imports this, so it imports nothing of surgemax.
"""

import json
import logging
import os
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

EVENT_MARK = "\x1e"  # ASCII's record separator
USER_ERROR = "user_error"  # the event for a mistake that the Snakefile finds
# With any of these, the user has asked for Snakemake's own text.
OWN_TEXT = ("dryrun", "verbose", "quiet", "printshellcmds", "show_failed_logs", "debug_dag")
FIELDS = {
    LogEvent.WORKFLOW_STARTED: (),
    LogEvent.RUN_INFO: ("stats",),
    LogEvent.PROGRESS: ("done", "total"),
    LogEvent.JOB_INFO: ("rule_name", "jobid"),
    LogEvent.JOB_FINISHED: ("job_id",),
    LogEvent.JOB_ERROR: ("rule_name", "jobid", "log"),
    LogEvent.GROUP_ERROR: ("groupid", "aux_logs"),
    LogEvent.ERROR: ("exception",),
    LogEvent.RULEGRAPH: (),
    USER_ERROR: (),
}


class LogHandler(LogHandlerBase):
    """Stands beside Snakemake's own handlers, whose text still goes to the log."""

    writes_to_stream = writes_to_file = False
    has_filter = has_formatter = needs_rulegraph = True

    def __post_init__(self) -> None:
        own_text = any(getattr(self.common_settings, name, None) for name in OWN_TEXT)
        _send("settings", own_text=own_text, dry_run=self.common_settings.dryrun)

    def emit(self, record: logging.LogRecord) -> None:
        facts = vars(record)
        if (event := facts.get("event")) not in FIELDS:
            return
        fields = {name: facts.get(name) for name in FIELDS[event]}
        if event == LogEvent.WORKFLOW_STARTED:
            fields["folder"] = Path.cwd()
        elif event == LogEvent.RULEGRAPH:
            fields["rules"] = [node["rule"] for node in facts["rulegraph"]["nodes"]]
        elif event == LogEvent.GROUP_ERROR:
            fields["jobs"] = [[job["rule_name"], job["log"]] for job in facts["job_error_info"]]
        elif event in (LogEvent.ERROR, USER_ERROR):
            fields["text"] = record.getMessage()
        _send(event, **fields)


def _send(event: str, **fields: Any) -> None:
    line = json.dumps({"event": event, **fields}, default=str)
    os.write(2, f"{EVENT_MARK}{line}\n".encode())
