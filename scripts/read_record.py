"""Read a station's files or downloads into one hourly series."""

import hashlib
from pathlib import Path

from surgemax.errors import SurgemaxError
from surgemax.gauges.options import ReadOptions
from surgemax.gauges.paths import expand_paths
from surgemax.gauges.read import read_gauge
from surgemax.pipeline.frames import write_frame
from surgemax.pipeline.job import Job, read_json
from surgemax.pipeline.stage import Account, run_stage

UNSTATED_IN_REPLIES = {
    "noaa": {"timezone": "UTC", "units": "m"},
    "uhslc": {"timezone": "UTC", "units": "mm"},
}


def main(job: Job) -> Account:
    options = job.params.options
    if job.params.patterns:
        paths = expand_paths(job.params.patterns)
        origin: Account = {"sources": [describe_file(path) for path in paths]}
    else:
        origin = read_json(job.input.after[0])
        paths = [Path(name) for name in origin["files"]]
        for key, value in UNSTATED_IN_REPLIES.get(job.params.service, {}).items():
            options = options | {key: options[key] or value}
    record = read_gauge(paths, ReadOptions(**options))
    series, notes = record.series, list(record.notes)
    if years := job.params.years:
        wanted = series["time"].dt.year.between(*years)
        if not wanted.any():
            first, last = series["time"].dt.year.iloc[[0, -1]]
            raise SurgemaxError(
                f"`years` is {list(years)}, but the record covers {first}-{last}. Change `years`."
            )
        if not wanted.all():
            notes.append(f"Left out {(~wanted).sum():,} values outside {years[0]}-{years[1]}.")
        series = series[wanted]
    write_frame(job.output.hourly, series)
    account = {key: origin.get(key) for key in ("sources", "terms", "citation")}
    for key in ("name", "latitude", "longitude"):
        account[key] = getattr(record, key) if origin.get(key) is None else origin[key]
    return account | {"notes": [*origin.get("notes", []), *notes]}


def describe_file(path: Path) -> dict[str, str]:
    with path.open("rb") as stream:
        return {"file": str(path), "sha256": hashlib.file_digest(stream, "sha256").hexdigest()}


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
