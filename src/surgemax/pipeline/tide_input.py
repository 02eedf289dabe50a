"""The tide fit that the `fit_tide` and `flag_faults` rules both start from."""

import pandas as pd

from surgemax.pipeline.frames import read_frame
from surgemax.pipeline.job import Job, read_json
from surgemax.quality.periods import without_periods
from surgemax.tides.decompose import decompose
from surgemax.tides.harmonics import Harmonics


def decompose_input(
    job: Job, flagged: pd.DataFrame | None = None
) -> tuple[pd.DataFrame, Harmonics, list[str]]:
    """Fit the job's hourly series without its listed and `flagged` periods. Also returns notes."""
    series, notes = read_frame(job.input.hourly), []
    listed = pd.DataFrame(job.params.exclude, columns=["start", "end"]).astype("datetime64[s]")
    for reason, periods in (("listed under `exclude`", listed), ("flagged", flagged)):
        if periods is not None and len(periods):
            before = series["level"].count()
            series = without_periods(series, periods)
            notes.append(f"{before - series['level'].count():,} hours {reason} count as gaps.")
    latitude = job.params.latitude
    if latitude is None:
        latitude = read_json(job.input.after[0]).get("latitude")
    hourly, harmonics = decompose(series, latitude, job.params.span)
    if latitude is None:
        notes.append(
            f"No latitude is known, so nodal corrections use {harmonics.latitude:g} degrees north."
        )
    if harmonics.unresolved:
        notes.append(
            f"The record is too short or coarse to resolve {', '.join(harmonics.unresolved)}; "
            "they are left out."
        )
    return hourly, harmonics, notes
