"""Make the synthetic gauge: its complete series, and the one with outages."""

from surgemax.pipeline.frames import write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage
from surgemax.synthetic import gauge


def main(job: Job) -> Account:
    complete = gauge.complete_record(job.params.seed)
    write_frame(job.output.complete, complete)
    write_frame(job.output.hourly, gauge.observed_record(complete, job.params.seed))
    note = (
        f"This gauge is synthetic, generated from seed {job.params.seed}. Its tide and position "
        "are Saint John's (TICON-4, CC BY 4.0), but its surges say nothing about any real place."
    )
    position = {"latitude": gauge.LATITUDE, "longitude": gauge.LONGITUDE}
    return {"name": "Demo gauge (synthetic)", "synthetic": True, "notes": [note], **position}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
