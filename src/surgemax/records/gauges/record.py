"""One station's hourly series, with an account of how it was read."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Record:
    """Valid hourly levels of one station.

    `series` has `time` (naive UTC, datetime64[s], strictly increasing) and `level` (metres).
    `longitude` is east positive. `notes` say what was detected, assumed and dropped.
    `datum` is the zero of the levels, as the source names it.
    """

    series: pd.DataFrame
    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    notes: list[str] = field(default_factory=list)
    datum: str | None = None
