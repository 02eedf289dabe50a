"""Take the surge and its annual maxima."""

from pathlib import Path

from surgemax.outputs.frames import read_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_stages
from surgemax.stages.as_read.maxima import compute_surge, find_maxima
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    surge = compute_surge(read_frame(job.input.tide), job.params.surge)
    return [surge, find_maxima(surge, **job.params.blocks)]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
