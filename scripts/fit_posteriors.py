"""Fit the screened surge and still water, check the fits, and seek second opinions."""

from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import declared_settings, run_station_job
from surgemax.station.answer.checks import check_fits
from surgemax.station.answer.headline import fit_headline
from surgemax.station.answer.opinions import seek_opinions
from surgemax.station.answer.water import fit_water
from surgemax.station.as_read.maxima import Maxima
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import Tide
from surgemax.station.outputs.answer_store import read_screened, write_fits
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result
from surgemax.station.result import Result


def main(job: Job, folder: Folder) -> list[Result]:
    settings, source = declared_settings(job), read_result(folder, Source)
    tide, maxima = read_result(folder, Tide), read_result(folder, Maxima)
    screened = read_screened(folder, settings.surge)
    headline = fit_headline(source, tide, maxima, screened, settings)
    water = fit_water(source, screened, settings)
    write_fits(folder, headline, water)
    checks = check_fits(screened, headline, water, settings.seed)
    return [headline, water, checks, seek_opinions(screened, settings)]


if __name__ == "__main__":
    run_station_job(snakemake, main)  # type: ignore[name-defined]
