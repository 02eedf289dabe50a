"""Recommend levels, and give the verdict."""

import pandas as pd

from surgemax.common.messages import as_message
from surgemax.pipeline.accounts import accounts_read
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import declared_settings, run_station_job
from surgemax.report.labels import identify
from surgemax.station.answer.checks import FitChecks
from surgemax.station.outputs.frames import write_frame
from surgemax.station.outputs.json_files import write_json
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.overview import failed_overview, overview_of
from surgemax.station.outputs.store import read_result
from surgemax.station.outputs.whole import read_answer, read_record
from surgemax.station.result import Result
from surgemax.station.review import review_station


def main(job: Job, folder: Folder) -> list[Result]:
    settings = declared_settings(job)
    record, answer = read_record(folder), read_answer(folder, settings.surge)
    review = review_station(record, answer, settings, read_result(folder, FitChecks))
    station = identify(job.params.station, record.source.account())
    write_json(job.output.overview, overview_of(station, answer.water, review, answer.design))
    return [review]


def write_failure(job: Job, failure: str) -> None:
    overview = failed_overview(identify(job.params.station, accounts_read(job)["read"]), failure)
    write_json(job.output.overview, overview)
    write_frame(job.output.messages, pd.DataFrame(overview["messages"]))
    write_frame(
        job.output.verdict,
        pd.DataFrame(
            {
                "verdict": overview["verdict"],
                "reason": [failure],
                "code": as_message(failure).code,
                "answer": "",
            }
        ),
    )


if __name__ == "__main__":
    run_station_job(snakemake, main, write_failure)  # type: ignore[name-defined]
