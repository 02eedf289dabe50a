"""A job of one station, whose failure is a result and not the end of the run.

If a station's job failed, Snakemake would withhold every figure and table that lists it. Instead
each stage writes an *account*: a JSON file of notes, facts, and the `failure` if it had one. A
failure passes down the accounts, the summaries show it, and the run's last rule exits non-zero.
"""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, get_type_hints

from surgemax.atomic import write_text
from surgemax.errors import SurgemaxError
from surgemax.messages import Weight, as_message
from surgemax.outputs.frames import read_frame
from surgemax.outputs.layout import RESULTS, account_path, station_folder
from surgemax.outputs.store import read_result, write_result
from surgemax.pipeline.job import Job, read_json, run_job, say, write_json
from surgemax.stages.result import Result
from surgemax.stages.run import Stages, function_of
from surgemax.stages.wiring import STAGES, Stage, stages_of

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


def run_stages(
    job: Job, work: Callable[[Job, Path], Sequence[Result]], on_failure: OnFailure = None
) -> None:
    """Call `work` with the station's folder. A failure stands for all of the job's stages."""
    folder = folder_of(job)

    def work_and_write() -> None:
        results = work(job, folder)
        for result in results:
            write_result(folder, result)
        tell(job, (note for result in results for note in result.notes))

    run_job(job, lambda job: attempt_stages(job, work_and_write, on_failure))


def folder_of(job: Job) -> Path:
    """The folder of the job's station."""
    return station_folder(RESULTS, job.wildcards.station)


class JobStages(Stages):
    """Runs the stages of the job's rule, and reads those of earlier rules from their files."""

    def __init__(self, job: Job) -> None:
        self._job, self._folder = job, folder_of(job)

    def own_results(self) -> list[Result]:
        """The results that the rule is to write."""
        return [getattr(self, stage.name) for stage in stages_of(self._job.rule)]

    def _is_input(self, stage: Stage) -> bool:
        return str(account_path(self._folder, stage.account)) in self._job.input.after

    def _result(self, stage: Stage) -> Any:
        if not self._is_input(stage):
            return super()._result(stage)
        made = function_of(stage)
        kind = made if isinstance(made, type) else get_type_hints(made)["return"]
        return read_result(self._folder, kind)

    def _argument(self, given: str) -> Any:
        name, _, table = given.partition(".")
        if name == "settings" and table:
            return self._job.params.settings[given]
        if table and self._is_input(STAGES[name]):  # without importing that stage's libraries
            return read_frame(self._folder / STAGES[name].files[table])
        return super()._argument(given)


def wired_stages(job: Job, folder: Path) -> list[Result]:
    """The work of a rule that does nothing but run its stages."""
    return JobStages(job).own_results()
