"""Count the observed hours of every month."""

from surgemax.missingness.completeness import monthly_completeness
from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage


def main(job: Job) -> Account:
    times = read_frame(job.input.tide).dropna()["time"].to_numpy()
    write_frame(job.output.completeness, monthly_completeness(times, job.params.years))
    return {}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
