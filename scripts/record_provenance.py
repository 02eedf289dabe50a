"""Record the versions, settings and seed behind a part of the results."""

import platform
import re
from importlib.metadata import requires, version

from surgemax.pipeline.job import Job, run_job, write_json


def main(job: Job) -> None:
    needed = [
        re.split(r"[^\w.-]", line)[0]
        for line in requires("surgemax") or []
        if "extra ==" not in line
    ]
    versions = {"python": platform.python_version()} | {
        name: version(name) for name in ["surgemax", *needed]
    }
    write_json(job.output.record, {"versions": versions, "config": job.params.settings})


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
