"""Figures 5 and 6."""

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.pipeline.figures import write_figures
from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.layout import RESULTS
from surgemax.pipeline.listed import listed_stations


def main(job: Job) -> None:
    write_figures(RESULTS, listed_stations(job), job.params.example, job.params.first_month)


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
