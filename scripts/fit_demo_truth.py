"""Fit the synthetic gauge's true surge, which has no gaps."""

from dataclasses import asdict

from surgemax.pipeline.job import Job, run_job
from surgemax.station.as_read.demo import fit_truth
from surgemax.station.outputs.frames import read_frame, write_frame
from surgemax.station.outputs.json_files import write_json


def main(job: Job) -> None:
    params, complete = job.params, read_frame(job.input.complete)
    truth, maxima = fit_truth(complete, params.surge, params.first_month, params.periods)
    write_frame(job.output.maxima, maxima)
    write_json(job.output.fit, asdict(truth))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
