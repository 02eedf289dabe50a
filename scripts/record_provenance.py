"""Record the versions, settings and seed behind a part of the results."""

from surgemax.pipeline.job import Job, run_job
from surgemax.station.outputs.provenance import write_provenance


def main(job: Job) -> None:
    write_provenance(job.output.record, job.params.settings)


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
