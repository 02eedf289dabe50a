"""Figures 1 and 2."""

from surgemax.paper.simulation.illustrations import block_example, scenario_examples
from surgemax.pipeline.job import Job, run_job
from surgemax.report.figures.scenarios import blocks_figure, scenarios_figure
from surgemax.report.figures.style import save_figure


def main(job: Job) -> None:
    save_figure(
        scenarios_figure(scenario_examples(job.params.seed)),
        [job.output.first_pdf, job.output.first_png],
    )
    save_figure(
        blocks_figure(block_example(job.params.seed)),
        [job.output.second_pdf, job.output.second_png],
    )


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
