"""One stage of one station, whose failure is a result and not the end of the run.

If a station's job failed, Snakemake would withhold every figure and table that lists it. Instead
each stage writes an *account*: a JSON file of notes, facts, and the `failure` if it had one. A
failure passes down the accounts, the summaries show it, and the run's last rule exits non-zero.
"""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from surgemax.atomic import write_text
from surgemax.errors import SurgemaxError
from surgemax.messages import Weight, as_message
from surgemax.outputs.layout import RESULTS, station_folder
from surgemax.outputs.store import write_result
from surgemax.pipeline.job import Job, read_json, run_job, say, write_json
from surgemax.stages.result import Result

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
    "second_opinions.csv": "method,period,level,low,high,note",
}


OnFailure = Callable[[Job, str], None] | None


def run_stage(job: Job, work: Callable[[Job], Account], on_failure: OnFailure = None) -> None:
    """Run `work` unless an account among the inputs `after` holds a failure, and write ours."""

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


def run_stages(
    job: Job, work: Callable[[Job, Path], Sequence[Result]], on_failure: OnFailure = None
) -> None:
    """Call `work` with the station's folder. A failure stands for all of the job's stages."""
    folder = station_folder(RESULTS, job.wildcards.station)

    def work_and_write() -> None:
        results = work(job, folder)
        for result in results:
            write_result(folder, result)
        tell(job, (note for result in results for note in result.notes))

    run_job(job, lambda job: attempt_stages(job, work_and_write, on_failure))
