"""Read a station's files or downloads into one hourly series."""

from pathlib import Path

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_stages
from surgemax.records.gauges.options import ReadOptions
from surgemax.station.as_read.reading import from_download, from_files
from surgemax.station.outputs.json_files import read_json
from surgemax.station.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    params, options = job.params, ReadOptions(**job.params.options)
    if params.patterns:
        return [from_files(params.patterns, options, params.years)]
    return [from_download(read_json(job.input.after[0]), params.service, options, params.years)]


if __name__ == "__main__":
    run_stages(snakemake, main)  # type: ignore[name-defined]
