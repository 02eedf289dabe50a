"""Make the synthetic gauge: its complete series, and the one with outages."""

from pathlib import Path

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.pipeline.frames import write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stages import run_stages
from surgemax.stages.demo import demo_source
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    source, complete = demo_source(job.params.seed)
    write_frame(job.output.complete, complete)
    return [source]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
