"""Draw a station's figures, and write its section of the report."""

from surgemax.common.atomic import write_text
from surgemax.pipeline.accounts import accounts_read
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import run_station_job
from surgemax.report.labels import identify
from surgemax.station.as_read.demo import Truth
from surgemax.station.outputs.frames import read_frame
from surgemax.station.outputs.json_files import read_json
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.section import failed_section, section_of
from surgemax.station.outputs.store import read_result
from surgemax.station.outputs.whole import read_answer, read_record
from surgemax.station.result import Result
from surgemax.station.review import Review


def main(job: Job, folder: Folder) -> list[Result]:
    shown, truth = job.params.shown, None
    if job.input.truth:
        fit, maxima = job.input.truth
        truth = Truth(**read_json(fit)), read_frame(maxima)
    record, answer = read_record(folder), read_answer(folder, shown["surge"])
    station, review = identify(shown, record.source.account()), read_result(folder, Review)
    write_text(job.output.section, section_of(station, shown, record, answer, review, truth))
    return []


def write_failure(job: Job, failure: str) -> None:
    shown, accounts = job.params.shown, accounts_read(job)
    station = identify(shown, accounts["read"])
    write_text(job.output.section, failed_section(station, shown, accounts, failure))


if __name__ == "__main__":
    run_station_job(snakemake, main, write_failure)  # type: ignore[name-defined]
