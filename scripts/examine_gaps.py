"""Test whether the gaps are random, and whether storms set them off."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.station.as_read.gaps import examine_gaps
from surgemax.station.outputs.frames import read_frame
from surgemax.station.outputs.layout import Folder
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    return [examine_gaps(read_frame(job.input.tide), job.params.shuffles, job.params.seed)]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
