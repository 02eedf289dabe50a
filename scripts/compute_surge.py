"""Take the tide out of the levels."""

from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage
from surgemax.tides.surge import SURGE_MEASURES


def main(job: Job) -> Account:
    write_frame(job.output.surge, SURGE_MEASURES[job.params.surge](read_frame(job.input.tide)))
    return {}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
