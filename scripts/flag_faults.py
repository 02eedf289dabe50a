"""Flag clock errors, spikes, flat lines and datum steps, against a first tide fit."""

from surgemax.pipeline.frames import write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage
from surgemax.pipeline.tide_input import decompose_input
from surgemax.quality.flags import find_flags


def main(job: Job) -> Account:
    hourly, _, _ = decompose_input(job)
    write_frame(job.output.flags, find_flags(hourly))
    return {}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
