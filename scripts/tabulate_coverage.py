"""Join and typeset the coverage results."""

import pandas as pd

from surgemax.atomic import write_text
from surgemax.outputs.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, run_job
from surgemax.reporting.tables.simulation import coverage_latex


def main(job: Job) -> None:
    coverage = pd.concat(map(read_frame, job.input.parts))
    write_frame(job.output.csv, coverage)
    write_text(job.output.tex, coverage_latex(coverage))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
