"""Figures 5 and 6."""

from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.listed import listed_stations
from surgemax.station.outputs.figures import write_figures
from surgemax.station.outputs.layout import RESULTS


def main(job: Job) -> None:
    write_figures(RESULTS, listed_stations(job), job.params.example, job.params.first_month)


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
