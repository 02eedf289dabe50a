"""Fit the mean level and the tide, flag faults, and count each month's hours."""

from pathlib import Path

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.pipeline.job import Job
from surgemax.pipeline.stages import run_stages
from surgemax.pipeline.store import read_result
from surgemax.stages.completeness import measure_completeness
from surgemax.stages.result import Result
from surgemax.stages.source import Source
from surgemax.stages.tide import FirstTide, Tide, fit_tide, flag_faults, without_flags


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
