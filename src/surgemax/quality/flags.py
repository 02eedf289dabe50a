"""Run every detector on a record and list what they find."""

import numpy as np
import pandas as pd

from surgemax.quality.clock import find_clock_errors
from surgemax.quality.datum import find_datum_shifts
from surgemax.quality.flat import find_flat_lines
from surgemax.quality.spikes import find_spikes

# Each detector sees the earlier ones' finds as gaps, so that one fault raises one flag.
DETECTORS = {
    "flat": find_flat_lines,
    "spike": find_spikes,
    "clock": find_clock_errors,
    "datum": find_datum_shifts,
}


def find_flags(hourly: pd.DataFrame) -> pd.DataFrame:
    """`start, end, kind, size, detail` of the faults in a `time, level, mean_level, tide` table.

    `start` and `end` are inclusive. `size` is hours for `clock` (positive when the time stamps are
    ahead of true time) and metres otherwise.
    """
    times = hourly["time"].to_numpy("datetime64[s]")
    level = hourly["level"].to_numpy(float, copy=True)
    tide = hourly["tide"].to_numpy(float)
    rows = []
    for kind, detect in DETECTORS.items():
        for fault in detect(level, tide):
            rows.append((times[fault.first], times[fault.last], kind, fault.size, fault.detail))
            level[fault.first : fault.last + 1] = np.nan
    types = {
        "start": "datetime64[s]",
        "end": "datetime64[s]",
        "kind": "str",
        "size": "float64",
        "detail": "str",
    }
    flags = pd.DataFrame(rows, columns=list(types)).astype(types)
    return flags.sort_values(["start", "kind"], ignore_index=True)
