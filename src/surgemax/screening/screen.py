"""Screen a record: leave out what is surely not storm surge, and list everything found."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.quality.periods import within
from surgemax.tides.decompose import decompose
from surgemax.tides.harmonics import Harmonics
from surgemax.tides.mean_level import DEFAULT_SPAN


@dataclass(frozen=True)
class Screening:
    """The screened `time, level, mean_level, tide`, its tide, and what was found."""

    hourly: pd.DataFrame
    harmonics: Harmonics
    findings: pd.DataFrame  # start, end, kind, action, time, surge, detail


def screen(
    hourly: pd.DataFrame,
    harmonics: Harmonics,
    flags: pd.DataFrame,
    keep: pd.DataFrame | None = None,
    span: float = DEFAULT_SPAN,
) -> Screening:
    """Screen `decompose`'s table, given `find_flags`'s. The periods in `keep` are real water."""
    times = hourly["time"].to_numpy("datetime64[s]")
    level = hourly["level"].to_numpy(float, copy=True)
    surge = level - (hourly["mean_level"] + hourly["tide"]).to_numpy()
    kept = np.zeros(len(times), bool) if keep is None else within(times, keep)
    offset = np.zeros(len(times))
    rows = []
    for flag in flags.itertuples():
        inside = np.flatnonzero((times >= flag.start) & (times <= flag.end) & np.isfinite(surge))
        if not len(inside):
            continue
        action = "adjusted" if flag.kind == "datum" else "removed"
        if kept[inside].all():
            action = "kept"
        elif action == "adjusted":
            offset[inside] = flag.size
        else:
            level[inside[~kept[inside]]] = np.nan
        peak = inside[surge[inside].argmax()]
        rows.append(
            (flag.start, flag.end, flag.kind, action, times[peak], surge[peak], flag.detail)
        )
    moment = "datetime64[s]"
    types = {"start": moment, "end": moment, "kind": "str", "action": "str", "time": moment}
    types |= {"surge": "float64", "detail": "str"}
    findings = pd.DataFrame(rows, columns=list(types)).astype(types)
    if rows:
        series = pd.DataFrame({"time": times, "level": level - offset})
        fitted, harmonics = decompose(series, harmonics.latitude, span)
        hourly = fitted.assign(level=level, mean_level=fitted["mean_level"] + offset)
    return Screening(hourly, harmonics, findings)
