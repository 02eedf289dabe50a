"""Fit the mean level and the harmonic tide, with the excluded periods as gaps."""

import pandas as pd

from surgemax.pipeline.frames import read_frame, write_frame
from surgemax.pipeline.job import Job, read_json
from surgemax.pipeline.stage import Account, run_stage
from surgemax.quality.periods import without_periods
from surgemax.tides.decompose import decompose
from surgemax.tides.surge import residual_surge


def main(job: Job) -> Account:
    series, notes = read_without_exclusions(job)
    latitude = job.params.latitude
    if latitude is None:
        latitude = read_json(job.input.after[0]).get("latitude")
    hourly, harmonics = decompose(series, latitude, job.params.span)
    if latitude is None:
        notes.append(
            f"With no latitude, nodal corrections use {harmonics.latitude:g} degrees north."
        )
    if unresolved := ", ".join(harmonics.unresolved):
        notes.append(
            f"Left out, as the record is too short or coarse to resolve them: {unresolved}."
        )
    table = pd.DataFrame(
        {"constituent": harmonics.names, "amplitude": harmonics.amplitude, "phase": harmonics.phase}
    )
    write_frame(job.output.tide, hourly)
    write_frame(job.output.constituents, table.sort_values("amplitude", ascending=False))
    residual = residual_surge(hourly)["surge"]
    return {
        "notes": notes,
        "explained": 1 - residual.var() / hourly["level"].var(),
        "residual_sd": residual.std(),
        "mean_level_change": hourly["mean_level"].iloc[-1] - hourly["mean_level"].iloc[0],
    }


def read_without_exclusions(job: Job) -> tuple[pd.DataFrame, list[str]]:
    series, notes = read_frame(job.input.hourly), []
    exclusions = {
        "listed under `exclude`": pd.DataFrame(
            job.params.exclude, columns=["start", "end"], dtype="datetime64[s]"
        )
    }
    if job.params.exclude_flags:
        flags = read_frame(job.input.flags[0])
        for kind in job.params.exclude_flags:
            exclusions[f"flagged `{kind}`"] = flags[flags["kind"] == kind]
    for reason, periods in exclusions.items():
        if len(periods):
            before = series["level"].count()
            series = without_periods(series, periods)
            notes.append(f"{before - series['level'].count():,} hours {reason} count as gaps.")
    return series, notes


if __name__ == "__main__":
    run_stage(snakemake, main)  # type: ignore[name-defined]
