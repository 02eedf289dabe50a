"""Flag clock errors, spikes, flat lines and datum steps."""

from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage
from surgemax.quality.flags import find_flags


def main(job: Job) -> Account:
    write_frame(job.output.flags, find_flags(read_frame(job.input.tide)))
    return {}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
