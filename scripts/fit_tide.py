"""Fit the mean level and the tide, flag faults, and count each month's hours."""

from pathlib import Path

from surgemax.outputs.store import read_result
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_stages
from surgemax.stages.as_read.source import Source
from surgemax.stages.as_read.tide import (
    FirstTide,
    Tide,
    fit_tide,
    flag_faults,
    measure_completeness,
    without_flags,
)
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    params = job.params
    first: Tide = (
        read_result(folder, FirstTide)
        if params.exclude_flags
        else fit_tide(read_result(folder, Source), params.latitude, params.span, params.exclude)
    )
    flags = flag_faults(first)
    tide = without_flags(first, flags, params.exclude_flags, params.keep, params.span)
    return [tide, flags, measure_completeness(tide.hourly, params.years)]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
