"""The first stage's result: an hourly series, and where it came from."""

import hashlib
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from surgemax.station.result import Result, stored


@dataclass(frozen=True, kw_only=True, eq=False)
class Source(Result):
    """`hourly` is `time, level`, valid hours only. `sources` has each file's checksum."""

    STAGE = "read"
    hourly: pd.DataFrame = stored("hourly.parquet")
    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    datum: str | None = None
    synthetic: bool = False
    sources: list[dict[str, str]] = field(default_factory=list)
    terms: str | None = None
    citation: str | None = None
    highest_left_out: dict[str, float] = field(default_factory=dict)  # by date, outside `years`


def checksum_of(hourly: pd.DataFrame) -> str:
    """The SHA-256 of the levels and their times, whatever file they came from."""
    seen = hourly["level"].notna().to_numpy()
    times, levels = hourly["time"].to_numpy("datetime64[s]"), hourly["level"].to_numpy()
    return hashlib.sha256(times[seen].tobytes() + levels[seen].tobytes()).hexdigest()


def position(source: Source, settings: Any) -> tuple[float | None, float | None]:
    """Latitude and longitude: the config's, or else the source's."""
    return (
        source.latitude if settings.latitude is None else settings.latitude,
        source.longitude if settings.longitude is None else settings.longitude,
    )
