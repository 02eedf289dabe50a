"""Tables 1-3 and S1-S6."""

from pathlib import Path

from surgemax.common.atomic import write_text
from surgemax.pipeline.job import Job, run_job
from surgemax.report.tables.simulation import simulation_latex, table_cells
from surgemax.station.outputs.frames import read_frame, write_frame


def main(job: Job) -> None:
    summary = read_frame(job.input.summary)
    for tex, csv in zip(job.output.tex, job.output.csv, strict=True):
        *_, distribution, _, scenario = Path(tex).stem.split("_")
        cells = table_cells(summary, distribution, scenario)
        write_text(tex, simulation_latex(cells))
        write_frame(csv, cells)


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
