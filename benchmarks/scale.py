"""10 and 100 synthetic stations of 60 years, and the planning of 1,000.

Give a folder as the argument to keep the results, and look at the figures and the report.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from harness import job_costs, run_workflow

from surgemax.records.synthetic.gauge import complete_record, observed_record
from surgemax.station.outputs.frames import write_frame

DISTINCT_RECORDS = 10  # stations share these files, but each is analysed in full


def stations(count: int, folder: Path) -> list[dict[str, Any]]:
    positions = np.random.default_rng(1).uniform((30, -80), (55, -55), (count, 2)).round(2).tolist()
    return [
        {
            "id": f"s{i:04d}",
            "name": f"Synthetic gauge {i + 1}",
            "files": [str(folder / f"record{i % DISTINCT_RECORDS}.csv")],
            "latitude": latitude,
            "longitude": longitude,
        }
        for i, (latitude, longitude) in enumerate(positions)
    ]


def measure(folder: Path) -> None:
    for seed in range(DISTINCT_RECORDS):
        write_frame(folder / f"record{seed}.csv", observed_record(complete_record(seed), seed))
    planning = run_workflow(
        folder / "1000", {"stations": stations(1000, folder)}, "stations", "--dry-run"
    )
    print(f"dry run of 1000 stations: {planning:.0f} s")
    for count in (10, 100):
        run = folder / str(count)
        seconds = run_workflow(
            run, {"stations": stations(count, folder)}, "stations", "--cores", "2"
        )
        stored = sum(path.stat().st_size for path in (run / "results").rglob("*")) / 1e6
        page = (run / "results" / "report.html").stat().st_size / 1e6
        print(
            f"{count} stations: {seconds:.0f} s, {seconds / count:.1f} s each; results "
            f"{stored:.0f} MB, report {page:.1f} MB"
        )
        print(job_costs(run), flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(sys.argv[1] if len(sys.argv) > 1 else scratch).resolve())


if __name__ == "__main__":
    main()
