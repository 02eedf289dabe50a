"""Measure the intervals' coverage for one parent and number of blocks."""

import pandas as pd

from surgemax.paper.simulation.coverage import bootstrap_coverage, profile_coverage
from surgemax.paper.simulation.design import settings_for
from surgemax.pipeline.job import Job, run_job, say
from surgemax.station.outputs.frames import write_frame


def main(job: Job) -> None:
    grid, seed, tables = job.params.grid, job.params.seed, []
    for setting in settings_for(job.wildcards.distribution, int(job.wildcards.blocks), grid):
        say(job, str(setting))
        tables.append(profile_coverage(setting, grid["profile_records"], seed))
        tables.append(
            bootstrap_coverage(
                setting, grid["bootstrap_records"], grid["resamples"], seed, job.params.enclose
            )
        )
    write_frame(job.output.coverage, pd.concat(tables))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
