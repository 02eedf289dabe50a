"""Run the settings that share a parent and a number of blocks."""

from functools import partial

from surgemax.outputs.frames import write_frame
from surgemax.pipeline.job import Job, run_job, say
from surgemax.simulation.design import PERIODS, settings_for
from surgemax.simulation.replicates import collect_replicates
from surgemax.simulation.summary import count_redraws, summarise


def main(job: Job) -> None:
    grid = job.params.grid
    settings = settings_for(job.wildcards.distribution, int(job.wildcards.blocks), grid)
    results = collect_replicates(
        settings, grid["replicates"], PERIODS, job.params.seed, grid["enclose"], partial(say, job)
    )
    write_frame(job.output.summary, summarise(results, PERIODS))
    write_frame(job.output.redraws, count_redraws(results))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
