"""Set every published simulation cell beside ours."""

from surgemax.common.atomic import write_text
from surgemax.paper.comparison import compare_simulation
from surgemax.pipeline.job import Job, run_job, say
from surgemax.report.tables.comparison import simulation_comparison_latex, simulation_verdict
from surgemax.station.outputs.frames import read_frame, write_frame


def main(job: Job) -> None:
    cells = compare_simulation(read_frame(job.input.summary))
    write_frame(job.output.csv, cells)
    write_text(job.output.tex, simulation_comparison_latex(cells))
    say(job, simulation_verdict(cells))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
