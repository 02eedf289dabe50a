"""Join the simulation jobs' tables."""

import pandas as pd

from surgemax.pipeline.job import Job, run_job
from surgemax.station.outputs.frames import read_frame, write_frame


def main(job: Job) -> None:
    for name in ("summary", "redraws"):
        write_frame(job.output[name], pd.concat(map(read_frame, job.input[name])))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
