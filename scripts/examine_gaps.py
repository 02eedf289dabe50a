"""Test whether the gaps are random, and whether storms set them off."""

from pathlib import Path

from surgemax.outputs.frames import read_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_stages
from surgemax.stages.as_read.gaps import examine_gaps
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    return [examine_gaps(read_frame(job.input.tide), job.params.shuffles, job.params.seed)]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
