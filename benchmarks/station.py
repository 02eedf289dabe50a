"""Providence from file to answer, beside `utide.solve` and beside the first release's workflow."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml
from harness import (
    PROVIDENCE_LATITUDE,
    isolated,
    job_costs,
    providence_path,
    utide_seconds,
)

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "67e7da4"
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
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def workflow_cost(folder: Path, source: Path) -> tuple[float, float]:
    """CPU seconds and megabytes of the `stations` target."""
    folder.mkdir()
    station = {"id": "providence", "files": [str(providence_path())], **POSITION}
    (folder / "config.yaml").write_text(yaml.safe_dump({"stations": [station]}))
    cpu = timed([SURGEMAX, "run", "stations"], folder, source)[1]
    return cpu, sum(path.stat().st_size for path in (folder / "results").rglob("*")) / 1e6


def one_round(folder: Path, release: Path) -> dict[str, float]:
    folder.mkdir()
    record, cores = str(providence_path()), os.cpu_count() or 1
    flags = [f"--{key}={value}" for key, value in POSITION.items()]
    script = f"import surgemax; surgemax.analyse({record!r}, **{POSITION}).recommended"
    times = {
        "utide.solve": isolated(utide_seconds, 1, threads=cores)[0],
        "surgemax analyse": timed([SURGEMAX, "analyse", record, *flags], folder)[0],
        "recommended": isolated(recommended_seconds, threads=cores)[0],
        "recommended, with Python's start": timed([sys.executable, "-c", script], folder)[0],
    }
    for name, source in (("workflow", ROOT), ("released", release)):
        times[f"{name} CPU"], times[f"{name} MB"] = workflow_cost(folder / name, source)
    return times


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
            ratios = sorted(found[name] / found[peer] for found in rounds)
            print(
                f"{name}: {statistics.median(found[name] for found in rounds):.2f}; of {peer}: "
                + ", ".join(f"{ratio:.3f}" for ratio in ratios)
            )
        print(job_costs(Path(scratch) / "0/workflow"))


if __name__ == "__main__":
    main()
