"""The stations that a summary rule lists."""

from surgemax.pipeline.job import Job
from surgemax.report.labels import Identity, identify
from surgemax.station.outputs.json_files import read_json


def listed_stations(job: Job) -> list[Identity]:
    """One identity per entry of `params.stations`, whose read accounts are `input.sources`."""
    pairs = zip(job.params.stations, job.input.sources, strict=True)
    return [identify(station, read_json(source)) for station, source in pairs]
