"""Test whether the gaps are random, and whether storms set them off."""

from pathlib import Path

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.pipeline.frames import read_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stages import run_stages
from surgemax.stages.gaps import examine_gaps
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    return [examine_gaps(read_frame(job.input.tide), job.params.shuffles, job.params.seed)]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
