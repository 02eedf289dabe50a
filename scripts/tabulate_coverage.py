"""Join and typeset the coverage results."""

import pandas as pd

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.atomic import write_text
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, run_job
from surgemax.reporting.table_simulation import coverage_latex


def main(job: Job) -> None:
    coverage = pd.concat(map(read_frame, job.input.parts))
    write_frame(job.output.csv, coverage)
    write_text(job.output.tex, coverage_latex(coverage))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
