"""Put the stations' sections and the reproduction of the paper on one page."""

from surgemax.pipeline.job import Job, run_job
from surgemax.station.outputs.layout import RESULTS
from surgemax.station.outputs.report import read_reproduction, write_report


def main(job: Job) -> None:
    study = job.params.study
    write_report(
        RESULTS,
        job.params.stations,
        job.params.periods,
        study and read_reproduction(RESULTS, **study),
    )


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
