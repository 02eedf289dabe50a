"""Fit the tide a first time, to find the flags that a station then leaves out."""

from pathlib import Path

from surgemax.outputs.store import read_result
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_stages
from surgemax.stages.as_read.source import Source
from surgemax.stages.as_read.tide import as_first, fit_tide
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    params, source = job.params, read_result(folder, Source)
    return [as_first(fit_tide(source, params.latitude, params.span, params.exclude))]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
