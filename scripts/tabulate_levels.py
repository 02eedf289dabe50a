"""Table 4, its like for the other estimators, and the recommended levels."""

from surgemax.outputs.layout import RESULTS
from surgemax.outputs.tables import write_level_tables
from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.listed import listed_stations


def main(job: Job) -> None:
    write_level_tables(RESULTS, listed_stations(job))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
