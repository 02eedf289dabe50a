"""Set the paper's Table 4 and gap counts beside ours."""

import surgemax.pipeline.warm_start  # noqa: F401
from surgemax.pipeline.job import Job, run_job
from surgemax.pipeline.layout import RESULTS
from surgemax.pipeline.tables import write_comparison


def main(job: Job) -> None:
    write_comparison(RESULTS, {s["id"]: s["paper_id"] for s in job.params.stations})


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
