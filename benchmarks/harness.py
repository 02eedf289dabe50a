"""What the benchmarks share: isolated timing, the peers, and running the workflow."""

import multiprocessing
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from surgemax.pipeline.job import peak_megabytes
from surgemax.pipeline.launch import snakemake_command

PROVIDENCE_LATITUDE = 41.807


def reference_folder() -> Path:
    """The third-party records, which the project does not carry."""
    if "SURGEMAX_REFERENCE" not in os.environ:
        sys.exit("Set SURGEMAX_REFERENCE to the folder of reference records.")
    return Path(os.environ["SURGEMAX_REFERENCE"]).resolve()


def each_world_record(measure: Callable[[str], Any], records: Sequence[str] = ()) -> dict[str, Any]:
    """`measure` of each id in the reference folder's `world/`, on all cores."""
    stations = pd.read_csv(reference_folder() / "world" / "stations.csv", index_col="id")
    ids = list(records or stations.sort_values("years", ascending=False).index)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        return dict(sorted(zip(ids, pool.map(measure, ids), strict=True)))


def providence_path() -> Path:
    return Path(__file__).resolve().parents[1] / "examples" / "providence.csv.gz"


def providence() -> pd.DataFrame:
    table = pd.read_csv(providence_path(), parse_dates=["time"])
    return pd.DataFrame({"time": table["time"].dt.tz_localize(None), "level": table["level_m"]})


def fastest(function: Callable[[], object], repeats: int = 3) -> float:
    """The least wall time of several calls, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def isolated(
    function: Callable[..., float], *arguments: Any, threads: int = 1
) -> tuple[float, float]:
    """Call `function` in a fresh process with so many threads. Returns its result and peak MB."""
    names = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
    os.environ.update(dict.fromkeys(names, str(threads)))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def _with_peak(function: Callable[..., float], *arguments: Any) -> tuple[float, float]:
    return function(*arguments), peak_megabytes()


def gev_samples(count: int) -> np.ndarray:
    """Synthetic samples of 83 maxima, shaped like Providence's."""
    gumbel = np.random.default_rng(1).gumbel(size=(count, 83))
    return 1 + 0.25 * np.expm1(0.1 * gumbel) / 0.1


def scipy_seconds_per_fit(count: int = 200) -> float:
    from scipy.stats import genextreme

    samples = gev_samples(count)
    return fastest(lambda: [genextreme.fit(sample) for sample in samples]) / count


def utide_seconds(repeats: int = 2) -> float:
    """`utide.solve` on Providence at its cheapest: least squares, with no confidence intervals."""
    import utide

    times, levels = (column.to_numpy() for _, column in providence().items())
    options = {"lat": PROVIDENCE_LATITUDE, "method": "ols", "conf_int": "none", "verbose": False}
    return fastest(lambda: utide.solve(times, levels, **options), repeats)


def run_workflow(folder: Path, config: dict[str, Any], *arguments: str) -> float:
    """Run Snakemake in `folder` with this config. Returns the wall time, start-up included."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    start = time.perf_counter()
    run = subprocess.run(
        snakemake_command(arguments), cwd=folder, capture_output=True, text=True, check=False
    )
    if run.returncode:
        sys.exit(run.stderr[-3000:])
    return time.perf_counter() - start


def job_costs(folder: Path) -> pd.DataFrame:
    """Per rule: how many jobs ran, their total and greatest CPU seconds, and their peak MB."""
    rows = []
    logs = folder / "results" / "logs"
    for log in logs.rglob("*.log"):
        if match := re.search(r"Used (\S+) s of CPU and (\S+) MB", log.read_text()):
            rows.append(
                (log.relative_to(logs).parts[0].removesuffix(".log"), *map(float, match.groups()))
            )
    jobs = pd.DataFrame(rows, columns=["rule", "cpu", "mb"]).groupby("rule")
    return jobs.agg(
        jobs=("cpu", "size"), cpu=("cpu", "sum"), longest=("cpu", "max"), mb=("mb", "max")
    )
