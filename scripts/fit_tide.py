"""Fit the mean level and the harmonic tide."""

import pandas as pd

from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job
from surgemax.pipeline.stage import Account, run_stage
from surgemax.pipeline.tide_input import decompose_input


def main(job: Job) -> Account:
    flagged = None
    if job.params.exclude_flags:
        flags = read_frame(job.input.flags[0])
        flagged = flags[flags["kind"].isin(job.params.exclude_flags)]
    hourly, harmonics, notes = decompose_input(job, flagged)
    table = pd.DataFrame(
        {"constituent": harmonics.names, "amplitude": harmonics.amplitude, "phase": harmonics.phase}
    )
    write_frame(job.output.tide, hourly)
    write_frame(job.output.constituents, table.sort_values("amplitude", ascending=False))
    residual = hourly["level"] - hourly["mean_level"] - hourly["tide"]
    return {
        "notes": notes,
        "explained": 1 - residual.var() / hourly["level"].var(),
        "residual_sd": residual.std(),
        "mean_level_change": hourly["mean_level"].iloc[-1] - hourly["mean_level"].iloc[0],
    }


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
