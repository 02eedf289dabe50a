"""Put the stations' sections and the reproduction of the paper on one page."""

from collections.abc import Iterable
from pathlib import Path

from surgemax.pipeline.job import Job, run_job
from surgemax.station.outputs.layout import RESULTS
from surgemax.station.outputs.report import read_reproduction, write_report


def main(job: Job) -> None:
    params = job.params
    stations = [id for id, files in params.sections.items() if are_written(files)]
    study = read_reproduction(RESULTS, **params.study) if are_written(params.study_files) else None
    write_report(RESULTS, stations, params.periods, study)


def are_written(files: Iterable[str]) -> bool:
    """The part that this target does not build is shown if an earlier run has left it."""
    return all(Path(name).is_file() and Path(name).stat().st_size for name in files)


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
