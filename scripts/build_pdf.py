"""Compile the tables and figures into one document."""

from pathlib import Path

from surgemax.common.atomic import write_text
from surgemax.pipeline.job import Job, run_job
from surgemax.report.tables.document import compile_pdf, document_source


def main(job: Job) -> None:
    figures = [Path(path) for path in job.input.figures]
    source = document_source(
        list(zip(figures, job.params.captions, strict=True)),
        [Path(path) for path in job.input.tables],
    )
    write_text(job.log[0], compile_pdf(source, figures, Path(job.output.pdf)))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
