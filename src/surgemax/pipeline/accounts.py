"""A station's failure is a result, and not the end of the run.

If a station's job failed, Snakemake would withhold every figure and table that lists it. Instead
each stage writes an *account*: a JSON file of notes, facts, and the `failure` if it had one. A
failure passes down the accounts, the summaries show it, and the run's last rule exits non-zero.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from surgemax.common.atomic import write_text
from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Weight, as_message
from surgemax.pipeline.job import Job, run_job, say
from surgemax.station.outputs.json_files import read_json, write_json

Account = dict[str, Any]

# What a failed stage leaves in its public tables: the header and no rows.
HEADERS = {
    "maxima.csv": "year,maximum,time,observed,size,ecdf",
    "constituents.csv": "constituent,amplitude,phase",
    "flags.csv": "start,end,kind",
    "completeness.csv": "year,month,observed,size",
    "gap_trial.csv": "pattern,estimator,period,bias,rmse",
    "screened_maxima.csv": "year,maximum,time,observed,size,cut_off",
    "water_levels.csv": "period,year,level,low,high,predictive",
    "cyclones.csv": "storm,name,time,distance_km,wind_kt,surge,missed",
    "design_levels.csv": "scenario,start,end,period,level,allowance",
    "future_levels.csv": "scenario,year,rise,rise_low,rise_high,period,level,chance_of_todays",
    "second_opinions.csv": "method,period,level,low,high,note",
}


OnFailure = Callable[[Job, str], None] | None


def run_download(job: Job, work: Callable[[Job], Account], on_failure: OnFailure = None) -> None:
    """Run the one job that has no tables, and write the account that its `work` returns."""

    def attempt(job: Job) -> None:
        account: Account = {"failure": None, "notes": []}
        account["failure"] = attempt_stages(job, lambda: account.update(work(job)), on_failure)
        tell(job, account["notes"])
        write_json(job.output.account, account | job.params.get("remember", {}))

    run_job(job, attempt)


def attempt_stages(job: Job, work: Callable[[], None], on_failure: OnFailure) -> str | None:
    """Do the work, or else fill the job's outputs with placeholders and return the failure."""
    earlier = [read_json(path)["failure"] for path in job.input.get("after", [])]
    if not (failure := next(filter(None, earlier), None)):
        try:
            work()
            return None
        except SurgemaxError as error:
            say(job, failure := str(error))
    for path in map(Path, job.output):
        write_placeholder(path, failure)
    if on_failure:
        on_failure(job, failure)
    return failure


def write_placeholder(path: Path, failure: str) -> None:
    """An account of the failure, or a table with no rows."""
    if path.parent.name == "accounts" and path.suffix == ".json":
        write_json(path, {"failure": failure, "notes": []})
    else:
        header = HEADERS.get(path.name)
        write_text(path, f"{header}\n" if header else "")


def tell(job: Job, notes: Iterable[str]) -> None:
    """Say the notes, marking those that a user should see without opening the report."""
    for note in dict.fromkeys(notes):
        say(job, note if as_message(note).weight == Weight.ROUTINE else f"Warning: {note}")
