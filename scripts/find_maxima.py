"""Take the surge and its annual maxima."""

from pathlib import Path

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.pipeline.frames import read_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stages import run_stages
from surgemax.stages.maxima import compute_surge, find_maxima
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    surge = compute_surge(read_frame(job.input.tide), job.params.surge)
    return [surge, find_maxima(surge, **job.params.blocks)]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
