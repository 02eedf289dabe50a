"""Fit the mean level and the tide, flag faults, and count the observed hours."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import (
    FirstTide,
    fit_first_tide,
    flag_faults,
    measure_completeness,
    without_flags,
)
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    params = job.params
    if params.exclude_flags:
        first = read_result(folder, FirstTide)
    else:
        source = read_result(folder, Source)
        first = fit_first_tide(
            source,
            params.latitude,
            params.span,
            params.exclude,
            params.shift,
            params.min_years,
            params.holds,
        )
    flags = flag_faults(first)
    tide = without_flags(first, flags, params.exclude_flags, params.keep, params.span)
    return [flags, tide, measure_completeness(tide.hourly, params.years)]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
