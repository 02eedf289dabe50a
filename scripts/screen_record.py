"""Find the cyclones that reached the gauge, and leave out what is surely not storm surge."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import declared_settings, run_station_job
from surgemax.station.answer.cyclones import find_cyclones
from surgemax.station.answer.neighbours import ScreenedAlone
from surgemax.station.answer.screened import screen_record
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import Flags, Tide
from surgemax.station.outputs.answer_store import write_screened
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    settings = declared_settings(job)
    cyclones = find_cyclones(read_result(folder, Source), settings)
    tide, flags = read_result(folder, Tide), read_result(folder, Flags)
    screened = screen_record(tide, flags, settings, cyclones)
    write_screened(folder, screened, cyclones)
    return [ScreenedAlone(**vars(screened))]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
