"""Time read_gauge beside pandas.read_csv on 83 synthetic years of hourly levels.

Run: python benchmarks/reading.py
"""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.records.gauges.read import read_gauge

TARGET_RATIO = 3
REPEATS = 5
# File name, and how the times in it are spelled.
CASES = {
    "iso.csv": "%Y-%m-%dT%H:%M:%SZ",
    "plain.csv": "%Y-%m-%d %H:%M",
    "plain.csv.gz": "%Y-%m-%d %H:%M",
}


def synthetic_record() -> pd.DataFrame:
    """A tide with noise, to the millimetre."""
    times = pd.date_range("1941-01-01", "2023-12-31 23:00", freq="h")
    tide = 4.4 + 3 * np.sin(2 * np.pi * np.arange(len(times)) / 12.42)
    noise = np.random.default_rng(1).normal(0, 0.15, len(times))
    return pd.DataFrame({"time": times, "level": np.round(tide + noise, 3)})


def seconds(task: Callable[[], object]) -> float:
    """Measure the CPU time of one call."""
    start = time.process_time()
    task()
    return time.process_time() - start


def main() -> None:
    """Print the best times and their ratio for each kind of file."""
    record = synthetic_record()
    print(f"{len(record):,} rows, best of {REPEATS}; the target ratio is at most {TARGET_RATIO}")
    print(f"{'file':14}{'read_gauge':>12}{'read_csv':>12}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for name, spelling in CASES.items():
            path = Path(folder, name)
            record.to_csv(path, index=False, date_format=spelling)
            np.testing.assert_array_equal(read_gauge([path]).series["level"], record["level"])
            tasks = [partial(read_gauge, [path]), partial(pd.read_csv, path, parse_dates=["time"])]
            # Taking turns exposes both readers to the same load on the machine.
            ours, theirs = np.min([list(map(seconds, tasks)) for _ in range(REPEATS)], axis=0)
            print(f"{name:14}{ours:10.2f} s{theirs:10.2f} s{ours / theirs:8.2f}")


if __name__ == "__main__":
    main()
