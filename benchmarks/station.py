"""Providence from file to answer beside `utide.solve`, and the workflow beside its last release."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path

import yaml
from harness import (
    PROVIDENCE_LATITUDE,
    isolated,
    job_costs,
    providence_path,
    reference_folder,
    utide_seconds,
)

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "8ab51a0"
WORLD = ("h057", "h166", "h242", "h253", "h273", "h352")  # the workflow's six stations
ROUNDS = 3  # every contender runs in each, as the machine's speed drifts
SURGEMAX = str(Path(sys.executable).with_name("surgemax"))
POSITION = {"latitude": PROVIDENCE_LATITUDE, "longitude": -71.401}


def recommended_seconds() -> float:
    """From the file, in a process that has made its imports, as `utide.solve` is timed."""
    from surgemax import analyse

    start = time.perf_counter()
    assert len(analyse(providence_path(), **POSITION).recommended)
    return time.perf_counter() - start


def timed(command: list[str], folder: Path, source: Path = ROOT) -> tuple[float, float]:
    """Wall and CPU seconds of a command and all that it starts, with the package in `source`."""
    environment = {k: v for k, v in os.environ.items() if not k.endswith("_NUM_THREADS")}
    environment["PYTHONPATH"] = str(source / "src")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env=environment, **quiet)
    _, process.returncode, used = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit(f"{command} failed in {folder}")
    return time.perf_counter() - start, used.ru_utime + used.ru_stime


def workflow_cost(folder: Path, source: Path) -> tuple[float, float]:
    """CPU seconds and megabytes of the `stations` target."""
    folder.mkdir()
    stations = [{"id": id, "files": [str(reference_folder() / f"world/{id}.nc")]} for id in WORLD]
    (folder / "config.yaml").write_text(yaml.safe_dump({"stations": stations}))
    cpu = timed([SURGEMAX, "run", "stations", "--cores", "1"], folder, source)[1]
    return cpu, sum(path.stat().st_size for path in (folder / "results").rglob("*")) / 1e6


def workflows_side_by_side(folder: Path, release: Path) -> dict[str, float]:
    """One core each, so that both meet the same drift."""
    with ThreadPoolExecutor(2) as both:
        costs = both.map(workflow_cost, (folder / "workflow", folder / "released"), (ROOT, release))
    names = ("workflow CPU", "workflow MB", "released CPU", "released MB")
    return dict(zip(names, chain(*costs), strict=True))


def one_round(folder: Path, release: Path) -> dict[str, float]:
    folder.mkdir()
    record, cores = str(providence_path()), os.cpu_count() or 1
    flags = [f"--{key}={value}" for key, value in POSITION.items()]
    script = f"import surgemax; surgemax.analyse({record!r}, **{POSITION}).recommended"
    times = {
        "utide.solve": isolated(utide_seconds, 1, threads=cores)[0],
        "surgemax analyse": timed([SURGEMAX, "analyse", record, *flags], folder)[0],
        "analyse CPU": timed([SURGEMAX, "analyse", record, *flags], folder)[1],
        "released analyse CPU": timed([SURGEMAX, "analyse", record, *flags], folder, release)[1],
        "recommended": isolated(recommended_seconds, threads=cores)[0],
        "recommended, with Python's start": timed([sys.executable, "-c", script], folder)[0],
    }
    return times | workflows_side_by_side(folder, release)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        release = Path(scratch) / "release"
        release.mkdir()
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
        subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
        subprocess.run(
            [sys.executable, "-m", "compileall", "-q", release, ROOT / "src"], check=True
        )
        rounds = [one_round(Path(scratch) / str(n), release) for n in range(ROUNDS)]
        for name in rounds[0]:
            peer = name.replace("workflow", "released") if name[-2:].isupper() else "utide.solve"
            peer = "released analyse CPU" if name == "analyse CPU" else peer
            ratios = sorted(found[name] / found[peer] for found in rounds)
            print(
                f"{name}: {statistics.median(found[name] for found in rounds):.2f}; of {peer}: "
                + ", ".join(f"{ratio:.3f}" for ratio in ratios)
            )
        print(job_costs(Path(scratch) / "0/workflow"))


if __name__ == "__main__":
    main()
