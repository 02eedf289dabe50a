"""The first stage's result: an hourly series, and where it came from."""

from dataclasses import dataclass, field

import pandas as pd

from surgemax.stages.result import Result, stored


@dataclass(frozen=True, kw_only=True, eq=False)
class Source(Result):
    """`hourly` is `time, level`, valid hours only. `sources` has each file's checksum."""

    STAGE = "read"
    hourly: pd.DataFrame = stored()
    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    datum: str | None = None
    synthetic: bool = False
    sources: list[dict[str, str]] = field(default_factory=list)
    terms: str | None = None
    citation: str | None = None
    highest_left_out: dict[str, float] = field(default_factory=dict)  # by date, outside `years`
