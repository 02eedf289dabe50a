"""Fit and bootstrap every estimator, and run the gap trial."""

from surgemax.extremes.estimators.levels import empty_levels
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.station.as_read.levels import fit_levels, run_gap_trial
from surgemax.station.as_read.maxima import Maxima, Surge
from surgemax.station.outputs.frames import write_frame
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    params, surge, maxima = job.params, read_result(folder, Surge), read_result(folder, Maxima)
    periods, month, seed = params.periods, params.first_month, params.seed
    return [
        fit_levels(maxima, periods, params.replicates, seed, **params.fit),
        run_gap_trial(
            surge, maxima, periods, month, seed, params.fit["enclose"], **params.gap_trial
        ),
    ]


def write_reasons(job: Job, failure: str) -> None:
    write_frame(job.output.levels, empty_levels(list(ESTIMATORS), job.params.periods, failure))


if __name__ == "__main__":
    run_station_job(snakemake, main, write_reasons)  # type: ignore[name-defined]
