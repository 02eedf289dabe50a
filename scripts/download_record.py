"""Fetch a station's record into data/, or find it there."""

from dataclasses import asdict
from functools import partial
from pathlib import Path

from surgemax.pipeline.accounts import Account, run_download
from surgemax.pipeline.job import Job, say
from surgemax.records.downloads.fetch import download_record
from surgemax.records.downloads.settings import DownloadSettings


def main(job: Job) -> Account:
    source, settings = job.params.source, DownloadSettings(**job.config["downloads"])
    years = source["years"] and tuple(source["years"])
    return asdict(
        download_record(
            source["service"], source["record"], years, Path("data"), settings, partial(say, job)
        )
    )


if __name__ == "__main__":
    run_download(snakemake, main)  # type: ignore[name-defined]
