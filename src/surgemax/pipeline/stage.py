"""One stage of one station, whose failure is a result and not the end of the run.

If a station's job failed, Snakemake would withhold every figure and table that lists it. Instead
each stage writes an *account*: a JSON file of notes, facts, and the `failure` if it had one. A
failure passes down the accounts, the summaries show it, and the run's last rule exits non-zero.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from surgemax.atomic import write_text
from surgemax.errors import SurgemaxError
from surgemax.pipeline.job import Job, read_json, run_job, say, write_json

Account = dict[str, Any]

# What a failed stage leaves in its public tables: the header and no rows.
HEADERS = {
    "maxima.csv": "year,maximum,time,observed,size,ecdf",
    "constituents.csv": "constituent,amplitude,phase",
    "flags.csv": "start,end,kind",
    "completeness.csv": "year,month,observed,size",
    "gap_trial.csv": "pattern,estimator,period,bias,rmse",
}


def run_stage(
    job: Job, work: Callable[[Job], Account], on_failure: Callable[[Job, str], None] | None = None
) -> None:
    """Run `work` unless an account among the inputs `after` holds a failure, and write ours."""

    def attempt(job: Job) -> None:
        earlier = [read_json(path)["failure"] for path in job.input.get("after", [])]
        account: Account = {"failure": next(filter(None, earlier), None), "notes": []}
        try:
            account |= {} if account["failure"] else work(job)
        except SurgemaxError as error:
            account["failure"] = str(error)
            say(job, str(error))
        if account["failure"]:
            _write_placeholders(job)
            if on_failure:
                on_failure(job, account["failure"])
        for note in account["notes"]:
            say(job, note)
        write_json(job.output.account, account | job.params.get("remember", {}))

    run_job(job, attempt)


def _write_placeholders(job: Job) -> None:
    for path in set(job.output) - {job.output.account}:
        header = HEADERS.get(Path(path).name)
        write_text(path, f"{header}\n" if header else "")
