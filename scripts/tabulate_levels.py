"""Table 4, its like for the other estimators, and the recommended levels."""

from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.listed import listed_stations
from surgemax.station.outputs.layout import RESULTS
from surgemax.station.outputs.tables import write_level_tables


def main(job: Job) -> None:
    write_level_tables(RESULTS, listed_stations(job))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
