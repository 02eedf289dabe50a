"""Set the paper's Table 4 and gap counts beside ours."""

from surgemax.pipeline.job import Job, run_job
from surgemax.station.outputs.layout import RESULTS
from surgemax.station.outputs.tables import write_comparison


def main(job: Job) -> None:
    write_comparison(RESULTS, {s["id"]: s["paper_id"] for s in job.params.stations})


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
