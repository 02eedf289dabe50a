"""Figures 3 and 4."""

from surgemax.pipeline.job import Job, run_job
from surgemax.report.figures.boxplots import periods_figure, scenarios_figure
from surgemax.report.figures.style import save_figure
from surgemax.station.outputs.frames import read_frame


def main(job: Job) -> None:
    summary = read_frame(job.input.summary)
    save_figure(periods_figure(summary), [job.output.third_pdf, job.output.third_png])
    save_figure(scenarios_figure(summary), [job.output.fourth_pdf, job.output.fourth_png])


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
