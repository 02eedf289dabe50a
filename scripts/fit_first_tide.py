"""Fit the tide in which a station's flagged periods are found, before they are left out."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import fit_first_tide
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    params = job.params
    return [
        fit_first_tide(
            read_result(folder, Source),
            params.latitude,
            params.span,
            params.exclude,
            params.shift,
            params.min_years,
            params.holds,
        )
    ]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
