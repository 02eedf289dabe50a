"""Take the surge, and its annual maxima."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.station.as_read.maxima import compute_surge, find_maxima
from surgemax.station.outputs.frames import read_frame
from surgemax.station.outputs.layout import Folder
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    surge = compute_surge(read_frame(job.input.tide), job.params.surge)
    return [surge, find_maxima(surge, **job.params.blocks, holds=job.params.holds)]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
