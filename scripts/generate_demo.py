"""Make the synthetic gauge: its complete series, and the one with outages."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.station.as_read.demo import demo_source
from surgemax.station.outputs.frames import write_frame
from surgemax.station.outputs.layout import Folder
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    source, complete = demo_source(job.params.seed)
    write_frame(job.output.complete, complete)
    return [source]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
