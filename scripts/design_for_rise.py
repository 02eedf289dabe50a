"""Set the still-water fit under a projection of sea-level rise, and count flood days."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import declared_settings, run_station_job
from surgemax.station.answer.design import design_for_rise
from surgemax.station.answer.flooding import assess_flooding
from surgemax.station.as_read.source import Source
from surgemax.station.outputs.answer_store import read_screened, read_water
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    water = read_water(folder, read_screened(folder, "residual"))
    settings = declared_settings(job)
    design = design_for_rise(read_result(folder, Source), water, settings)
    return [design, assess_flooding(water, design, settings)]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
