"""A job that runs some of a station's stages, and writes their results."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, get_type_hints

from surgemax.pipeline.accounts import OnFailure, attempt_stages, tell
from surgemax.pipeline.job import Job, run_job
from surgemax.station.outputs.frames import read_frame
from surgemax.station.outputs.layout import RESULTS, account_path, station_folder
from surgemax.station.outputs.store import read_result, write_result
from surgemax.station.result import Result
from surgemax.station.run import Stages, function_of
from surgemax.station.wiring import STAGES, Stage, stages_of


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
        self._job, self._folder, self._started = job, folder_of(job), {}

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
