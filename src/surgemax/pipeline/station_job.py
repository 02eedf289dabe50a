"""A job that runs some of a station's stages, and writes their results."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from surgemax.pipeline.accounts import OnFailure, attempt_stages, tell
from surgemax.pipeline.job import Job, run_job
from surgemax.station.outputs.layout import RESULTS, Folder, station_folder
from surgemax.station.outputs.store import write_result
from surgemax.station.result import Result

if TYPE_CHECKING:
    from surgemax.config.keywords import Keywords


class Declared:
    """A station's folder, as far as the job's rule names its files, so that the DAG is true."""

    def __init__(self, job: Job, station: str | None = None) -> None:
        self._rule, self._named = job.rule, {*map(Path, job.input), *map(Path, job.output)}
        self._folder = station_folder(RESULTS, station or job.wildcards.station)

    def __truediv__(self, name: str) -> Path:
        if (path := self._folder / name) not in self._named:
            raise LookupError(f"The rule {self._rule} does not name {path}.")
        return path


def declared_settings(job: Job) -> "Keywords":
    """The rule's `params.settings`. Any other is an error to use, and not silently its default."""
    from surgemax.config.keywords import Keywords  # the earlier jobs do without pydantic

    settings = Keywords.model_validate(job.params.settings)
    for key in Keywords.model_fields.keys() - job.params.settings.keys():
        del vars(settings)[key]
    return settings


def run_station_job(
    job: Job,
    work: Callable[[Job, Folder], Sequence[Result]],
    on_failure: OnFailure = None,
    folder: Folder | None = None,
) -> None:
    """Write the results that `work` returns. A failure stands for all of the job's stages."""
    files = folder or Declared(job)

    def work_and_write() -> None:
        results = work(job, files)
        for result in results:
            write_result(files, result)
        tell(job, (note for result in results for note in result.notes))

    run_job(job, lambda job: attempt_stages(job, work_and_write, on_failure))


def folder_of(job: Job) -> Path:
    """The folder of the job's station."""
    return station_folder(RESULTS, job.wildcards.station)
