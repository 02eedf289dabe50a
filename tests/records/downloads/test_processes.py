"""Downloads in separate processes, as the workflow runs them."""

import json
import subprocess
import sys

from support.service_cases import RECORDS, sparse_tide
from support.services import Services

JOB = """
import json, sys
from pathlib import Path
from surgemax.records.downloads.fetch import download_record
from surgemax.records.downloads.settings import DownloadSettings

service, record, years, folder, settings = json.loads(sys.argv[1])
print("pandas" in sys.modules, flush=True)
sys.stdin.read()
result = download_record(
    service, record, tuple(years), Path(folder), DownloadSettings(**settings), lambda text: None
)
print(json.dumps(result.files))
"""


def start_together(services, service, records, years, folder):
    jobs = []
    for record in records:
        arguments = json.dumps([service, record, years, str(folder), services.settings()])
        command = [sys.executable, "-c", JOB, arguments]
        jobs.append(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
    for job in jobs:
        assert job.stdout.readline().strip() == b"False", "pandas slows every job's start"
    for job in jobs:
        job.stdin.close()
    return jobs


def test_parallel_jobs_share_the_rate_limit_and_the_record(tmp_path):
    with Services(wait_scale=0.02) as services:
        for record in ("8454000", "8454001"):
            services.add("noaa", record, *sparse_tide(2020, 2022))
        records = ["8454000", "8454001", "8454000"]
        files = []
        for job in start_together(services, "noaa", records, (2020, 2022), tmp_path):
            with job:
                files.append(json.load(job.stdout))
    assert files[0] == files[2] != files[1]
    assert len(services.log) == 12
    assert not any(request.throttled for request in services.log)


def test_a_killed_download_resumes(services, download, tmp_path):
    services.add("gesla", RECORDS["gesla"], *sparse_tide(2000, 2019))
    stall = services.inject("stall", "erddap", after=2)
    (job,) = start_together(services, "gesla", [RECORDS["gesla"]], (2000, 2019), tmp_path)
    with job:
        reached = stall.reached.wait(60)
        job.kill()
    assert reached
    services.log.clear()
    assert len(download("gesla", (2000, 2019)).files) == 4
    assert sum("sea_level" in request.target for request in services.log) == 2
