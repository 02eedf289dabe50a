"""Fit and bootstrap every estimator, and run the gap trial."""

from surgemax.extremes.estimators.levels import empty_levels
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import folder_of, run_stages, wired_stages
from surgemax.station.outputs.frames import write_frame
from surgemax.station.wiring import STAGES


def write_reasons(job: Job, failure: str) -> None:
    table = empty_levels(list(ESTIMATORS), job.params.settings["settings.return_periods"], failure)
    write_frame(folder_of(job) / STAGES["levels"].files["table"], table)


if __name__ == "__main__":
    run_stages(snakemake, wired_stages, write_reasons)  # type: ignore[name-defined]
