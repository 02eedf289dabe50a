"""Join and typeset the coverage results."""

import pandas as pd

from surgemax.common.atomic import write_text
from surgemax.pipeline.job import Job, run_job
from surgemax.report.tables.simulation import coverage_latex
from surgemax.station.outputs.frames import read_frame, write_frame


def main(job: Job) -> None:
    coverage = pd.concat(map(read_frame, job.input.parts))
    write_frame(job.output.csv, coverage)
    write_text(job.output.tex, coverage_latex(coverage))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
