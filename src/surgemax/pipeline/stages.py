"""A job that runs several of a station's stages, and writes their typed results."""

from collections.abc import Callable, Sequence
from pathlib import Path

from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.layout import RESULTS, station_folder
from surgemax.pipeline.stage import OnFailure, attempt_stages, tell
from surgemax.pipeline.store import write_result
from surgemax.stages.result import Result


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
