"""Screen the record, recommend levels, give the verdict, and write the report's section."""

from pathlib import Path

from surgemax.config.keywords import Keywords
from surgemax.pipeline.job import Job
from surgemax.pipeline.station_job import JobStages, folder_of, run_stages
from surgemax.report.labels import identify
from surgemax.station.as_read.demo import Truth
from surgemax.station.outputs.frames import read_frame
from surgemax.station.outputs.json_files import read_json
from surgemax.station.outputs.section import write_failed_section, write_section
from surgemax.station.result import Result


def main(job: Job, folder: Path) -> list[Result]:
    shown, stages = job.params.shown, JobStages(job)
    stages.settings = Keywords.model_validate({key: shown[key] for key in shown if key != "id"})
    truth = None
    if job.input.truth:
        truth = Truth(**read_json(job.input.truth[0])), read_frame(job.input.true_maxima[0])
    station = identify(shown, stages.source.account())
    write_section(folder, station, shown, stages.as_read, stages.answer, stages.review, truth)
    return stages.own_results()


def write_failure(job: Job, failure: str) -> None:
    shown = job.params.shown
    accounts = {Path(path).stem: read_json(path) for path in job.input.after}
    station = identify(shown, accounts["read"])
    write_failed_section(folder_of(job), station, shown, accounts, failure)


if __name__ == "__main__":
    run_stages(snakemake, main, write_failure)  # type: ignore[name-defined]
