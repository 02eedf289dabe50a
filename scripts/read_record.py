"""Read a station's files or downloads into one hourly series."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.records.gauges.options import ReadOptions, holding
from surgemax.station.as_read.reading import from_download, from_files
from surgemax.station.outputs.json_files import read_json
from surgemax.station.outputs.layout import Folder
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    params, options = job.params, holding(ReadOptions(**job.params.options), job.params.holds)
    if params.patterns:
        return [from_files(params.patterns, options, params.years)]
    return [from_download(read_json(job.input.download[0]), params.service, options, params.years)]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
