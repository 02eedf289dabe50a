"""Put the stations' sections on one page, and their recommended levels in one table."""

from importlib.metadata import version
from pathlib import Path

import pandas as pd

from surgemax.atomic import atomic_path
from surgemax.pipeline.frames import write_frame
from surgemax.pipeline.job import Job, read_json, run_job
from surgemax.reporting.page import render_report

COLUMNS = [
    "id",
    "name",
    "estimator",
    "period",
    "level",
    "low",
    "high",
    "interval",
    "reason",
    "failure",
]


def main(job: Job) -> None:
    overview = [read_json(path) for path in job.input.overviews]
    sections = (Path(path).read_text(encoding="utf-8") for path in job.input.sections)
    with atomic_path(job.output.page) as partial, partial.open("w", encoding="utf-8") as page:
        page.writelines(render_report(overview, sections, job.params.periods, version("surgemax")))
    rows = [station | level for station in overview for level in station.get("levels") or [{}]]
    write_frame(job.output.table, pd.DataFrame(rows, columns=COLUMNS))


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
