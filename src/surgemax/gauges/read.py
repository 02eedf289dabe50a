"""Read a station's files into one hourly record."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from surgemax.gauges.options import ReadOptions
from surgemax.gauges.record import Record


def read_gauge(paths: Sequence[Path], options: ReadOptions = ReadOptions()) -> Record:  # noqa: B008
    """Read `time,level` tables in UTC and metres."""
    table = pd.concat(pd.read_csv(path, header=0, names=["time", "level"]) for path in paths)
    times = pd.to_datetime(table["time"], utc=True, format="ISO8601").dt.tz_localize(None)
    table["time"] = times.astype("datetime64[s]")
    series = table.dropna().drop_duplicates("time").sort_values("time", ignore_index=True)
    return Record(series, notes=["Assumed UTC and metres."])
