"""Fit the tide a first time, to find the flags that a station then leaves out."""

from pathlib import Path

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.pipeline.job import Job
from surgemax.pipeline.stages import run_stages
from surgemax.pipeline.store import read_result
from surgemax.stages.result import Result
from surgemax.stages.source import Source
from surgemax.stages.tide import as_first, fit_tide


def main(job: Job, folder: Path) -> list[Result]:
    params, source = job.params, read_result(folder, Source)
    return [as_first(fit_tide(source, params.latitude, params.span, params.exclude))]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
