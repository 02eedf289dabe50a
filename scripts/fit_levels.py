"""Fit and bootstrap every estimator, and run the gap trial."""

from pathlib import Path

from surgemax.extremes.estimators.levels import empty_levels
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.outputs.frames import write_frame
from surgemax.outputs.store import read_result
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_stages
from surgemax.stages.as_read.levels import fit_levels, run_gap_trial
from surgemax.stages.as_read.maxima import Maxima, Surge
from surgemax.stages.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    surge, maxima = read_result(folder, Surge), read_result(folder, Maxima)
    params, periods, seed = job.params, job.params.periods, job.params.seed
    return [
        fit_levels(maxima, periods, params.replicates, seed, **params.fit),
        run_gap_trial(
            surge, maxima, periods, params.first_month, seed, params.fit["enclose"], **params.trial
        ),
    ]


def write_reasons(job: Job, failure: str) -> None:
    write_frame(job.output.levels, empty_levels(list(ESTIMATORS), job.params.periods, failure))


if __name__ == "__main__":
    run_stages(snakemake, main, write_reasons)  # type: ignore[name-defined]
