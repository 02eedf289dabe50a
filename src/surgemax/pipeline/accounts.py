"""A station's failure is a result, and not the end of the run.

If a station's job failed, Snakemake would withhold every figure and table that lists it. Instead
each stage writes an *account*: a JSON file of notes, facts, and the `failure` if it had one. A
failure passes down the accounts, the summaries show it, and the run's last rule exits non-zero.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from surgemax.common.atomic import write_text
from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.common.messages import Message, Weight, as_message
from surgemax.pipeline.job import Job, run_job, say
from surgemax.station.outputs.headers import HEADERS
from surgemax.station.outputs.json_files import read_json, write_json
from surgemax.station.outputs.layout import RESULTS, station_folder

Account = dict[str, Any]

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
    """Do the work, or else fill the job's outputs with placeholders and return the failure.

    A fault of the machine is no result: it fails the job, so that the next run tries again.
    """
    earlier = (account for account in accounts_read(job).values() if account["failure"])
    if failed := next(earlier, None):
        code = failed.get("code", "failed")
        failure = Message(failed["failure"], Weight.UNUSABLE, code=code)
    else:
        try:
            work()
            return None
        except PassingError:
            raise
        except SurgemaxError as error:
            say(job, failure := Message(str(error), Weight.UNUSABLE, code=error.code))
    for path in map(Path, job.output):
        write_placeholder(path, failure)
    if on_failure:
        on_failure(job, failure)
    return failure


def accounts_read(job: Job) -> dict[str, Account]:
    """The accounts of the job's own station among its inputs, by stage."""
    own = station_folder(RESULTS, job.wildcards.station) / "accounts"
    paths = (path for path in map(Path, job.input) if path.parent == own and path.suffix == ".json")
    return {path.stem: read_json(path) for path in paths}


def write_placeholder(path: Path, failure: str) -> None:
    """An account of the failure, or a table with no rows."""
    if path.parent.name == "accounts" and path.suffix == ".json":
        write_json(path, {"failure": failure, "notes": [], "code": as_message(failure).code})
    else:
        header = HEADERS.get(path.name)
        write_text(path, f"{header}\n" if header else "")


def tell(job: Job, notes: Iterable[str]) -> None:
    """Say the notes, marking those that a user should see without opening the report."""
    for note in dict.fromkeys(notes):
        say(job, note if as_message(note).weight == Weight.ROUTINE else f"Warning: {note}")
