"""The whole simulation study on two cores, beside 8,000 SciPy fits on one."""

import tempfile
from pathlib import Path

from harness import isolated, job_costs, run_workflow, scipy_seconds_per_fit

YARDSTICK_FITS = 8000


def main() -> None:
    before, _ = isolated(scipy_seconds_per_fit)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        seconds = run_workflow(folder / "full", {}, "simulation", "--cores", "2")
        after, _ = isolated(scipy_seconds_per_fit)
        yardstick = YARDSTICK_FITS * min(before, after)
        print(f"{YARDSTICK_FITS} SciPy fits: {yardstick:.0f} s, scaled from 200")
        print(f"study with tables and figures: {seconds:.0f} s, {seconds / yardstick:.2f} of that")
        print(job_costs(folder / "full"))
        for replicates in (1000, 10_000):
            one_job = {"distributions": ["exponential"], "blocks": [50], "replicates": replicates}
            run_workflow(folder / "job", {"simulation": one_job}, "results/simulation/summary.csv")
            cost = job_costs(folder / "job").loc["simulate"]
            print(
                f"one job, {replicates} replicates: {cost['cpu']:.1f} s of CPU, {cost['mb']:.0f} MB"
            )


if __name__ == "__main__":
    main()
