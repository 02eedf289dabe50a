"""Screen the record, recommend levels, give the verdict, and write the report's section."""

from pathlib import Path
from typing import get_type_hints

from surgemax.config.keywords import Keywords
from surgemax.outputs.frames import read_frame
from surgemax.outputs.section import write_failed_section, write_section
from surgemax.outputs.store import read_result
from surgemax.pipeline.job import Job, read_json
from surgemax.pipeline.station_job import run_stages
from surgemax.reporting.labels import identify
from surgemax.stages.answer.headline import fit_headline
from surgemax.stages.answer.opinions import seek_opinions
from surgemax.stages.answer.screened import screen_record
from surgemax.stages.answer.water import fit_water
from surgemax.stages.as_read.demo import Truth
from surgemax.stages.bundle import Answer, AsRead
from surgemax.stages.result import Result
from surgemax.stages.review import review_station


def main(job: Job, folder: Path) -> list[Result]:
    shown = job.params.settings
    settings = Keywords.model_validate({key: shown[key] for key in shown if key != "id"})
    record = AsRead(*(read_result(folder, kind) for kind in get_type_hints(AsRead).values()))
    truth = None
    if job.input.truth:
        truth = Truth(**read_json(job.input.truth[0])), read_frame(job.input.true_maxima[0])
    screened = screen_record(record.tide, record.flags, settings)
    answer = Answer(
        screened,
        fit_headline(record.source, record.tide, record.maxima, screened, settings),
        fit_water(record.source, screened, settings),
        seek_opinions(screened, settings),
    )
    review = review_station(record, answer, settings)
    station = identify(shown, record.source.account())
    write_section(folder, station, shown, record, answer, review, truth)
    return [*vars(answer).values(), review]


def write_failure(job: Job, failure: str) -> None:
    shown, folder = job.params.settings, Path(job.output.section).parent
    accounts = {Path(path).stem: read_json(path) for path in job.input.after}
    write_failed_section(folder, identify(shown, accounts["read"]), shown, accounts, failure)


if __name__ == "__main__":
    run_stages(snakemake, main, write_failure)  # type: ignore[name-defined]
