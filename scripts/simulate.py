"""Run the settings that share a parent and a number of blocks."""

from functools import partial

from surgemax.paper.simulation.design import PERIODS, settings_for
from surgemax.paper.simulation.replicates import collect_replicates
from surgemax.paper.simulation.summary import count_redraws, summarise
from surgemax.pipeline.job import Job, run_job, say
from surgemax.station.outputs.frames import write_frame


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
