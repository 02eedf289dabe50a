"""Small plots of single surges, each with the config line that would overrule its treatment.

They are polylines for the template to draw: a dozen Matplotlib figures would take as long as all
of the report's others.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from surgemax.extremes.maxima import EVENT_SEPARATION, largest_events
from surgemax.hazard.cyclones.missed import title_near
from surgemax.quality.periods import within
from surgemax.quality.screening.cut_off import broke_off

WIDTH, HEIGHT = 240, 100
REACH = np.timedelta64(48, "h")
HIGHEST_SHOWN, FINDINGS_SHOWN = 6, 9
COARSEST = 3  # hours between values
MINUTE = "%Y-%m-%dT%H:%M"


@dataclass(frozen=True)
class Sketch:
    """Two days either side of `time`, as SVG paths in a box of WIDTH by HEIGHT."""

    time: pd.Timestamp
    surge: float
    status: str
    detail: str
    overrule: str
    predicted: str
    observed: str
    left_out: str
    bottom: float
    top: float
    title: str = ""  # of the cyclone that raised it


def highest_sketches(
    read: pd.DataFrame,
    screened: pd.DataFrame,
    surge: pd.DataFrame,
    maxima: pd.DataFrame,
    cyclones: pd.DataFrame | None = None,
) -> list[Sketch]:
    """The highest separate surges of the screened record. `read` is the record before screening."""
    peaks = largest_events(surge["time"].to_numpy(), surge["surge"].to_numpy(), HIGHEST_SHOWN)
    cut_off, half = set(maxima.loc[broke_off(maxima), "time"]), EVENT_SEPARATION / 2
    sketches = [
        _sketch(
            read,
            screened,
            peak.time,
            peak.surge,
            "cut off" if peak.time in cut_off else "",
            "the gauge did not see the peak, so this is a lower bound"
            if peak.time in cut_off
            else "",
            _line("exclude", peak.time - half, peak.time + half),
        )
        for peak in surge.iloc[peaks].itertuples()
    ]
    if cyclones is None or cyclones.empty:
        return sketches
    return [replace(sketch, title=title_near(cyclones, sketch.time)) for sketch in sketches]


def finding_sketches(
    read: pd.DataFrame, screened: pd.DataFrame, findings: pd.DataFrame, maxima: pd.DataFrame
) -> list[Sketch]:
    """The highest findings that could have been an annual maximum, the longest for each peak."""
    weighty = findings[findings["surge"] >= maxima["maximum"].quantile(0.25)]
    longest_first = weighty.iloc[(weighty["start"] - weighty["end"]).argsort(kind="stable")]
    weighty = longest_first.drop_duplicates(["time", "action"])
    return [
        _sketch(
            read,
            screened,
            found.time,
            found.surge,
            found.action,
            found.detail,
            _line(
                "exclude" if found.action in ("doubtful", "kept") else "keep",
                found.start,
                found.end,
            ),
        )
        for found in weighty.nlargest(FINDINGS_SHOWN, "surge").itertuples()
    ]


def _line(key: str, start: pd.Timestamp, end: pd.Timestamp) -> str:
    if end.second:
        end = end.ceil("min")
    return f"{key}: [[{start:{MINUTE}}, {end:{MINUTE}}]]"


def _sketch(
    read: pd.DataFrame,
    screened: pd.DataFrame,
    time: pd.Timestamp,
    surge: float,
    status: str,
    detail: str,
    overrule: str,
) -> Sketch:
    times = read["time"].to_numpy()
    rows = within(times, pd.DataFrame({"start": [time - REACH], "end": [time + REACH]}))
    level, kept = read["level"].to_numpy()[rows], screened["level"].to_numpy()[rows]
    predicted = screened["mean_level"].to_numpy()[rows] + screened["tide"].to_numpy()[rows]
    bottom, top = np.nanmin([level, predicted]), np.nanmax([level, predicted])
    x = WIDTH * ((times[rows] - time.to_datetime64()) / REACH + 1) / 2
    # Values that come every few hours are joined.
    step = np.diff(np.flatnonzero(np.isfinite(level))).min(initial=COARSEST)

    def path(values: np.ndarray) -> str:
        y = HEIGHT * (top - values) / max(top - bottom, 1e-6)
        seen = np.isfinite(y)
        opens = np.diff(np.flatnonzero(seen), prepend=-np.inf) > step
        # "h0" makes a lone value show as a dot.
        points = zip(opens, x[seen], y[seen], strict=True)
        return "".join(
            f"M{a:.1f} {b:.1f}h0" if new else f"L{a:.1f} {b:.1f}" for new, a, b in points
        )

    left_out = np.where(np.isnan(kept), level, np.nan)
    paths = path(predicted), path(kept), path(left_out)
    return Sketch(time, surge, status, detail, overrule, *paths, float(bottom), float(top))
