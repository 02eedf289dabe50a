"""Hear the neighbours, fit the surge and the still water, and check both fits."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import Declared, declared_settings, run_station_job
from surgemax.station.answer.checks import check_fits
from surgemax.station.answer.headline import fit_headline
from surgemax.station.answer.neighbours import ScreenedAlone, as_witnessed, hear_neighbours
from surgemax.station.answer.opinions import seek_opinions
from surgemax.station.answer.water import fit_water
from surgemax.station.as_read.maxima import Maxima
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import Tide
from surgemax.station.outputs.answer_store import read_neighbour, read_screened, write_fits
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    settings, source = declared_settings(job), read_result(folder, Source)
    tide, maxima = read_result(folder, Tide), read_result(folder, Maxima)
    alone = read_screened(folder, settings.surge, ScreenedAlone)
    others = [read_neighbour(Declared(job, other["id"]), other) for other in job.params.neighbours]
    neighbours = hear_neighbours(source, alone, others, settings)
    screened = as_witnessed(alone, neighbours)
    headline = fit_headline(source, tide, maxima, screened, settings, neighbours)
    water = fit_water(source, screened, settings, neighbours)
    write_fits(folder, headline, water)
    checks = check_fits(screened, headline, water, settings)
    return [neighbours, screened, headline, water, checks, seek_opinions(screened, settings)]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
