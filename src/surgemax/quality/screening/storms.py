"""Keep the real storms inside a faulty stretch.

A wrong clock, a weak tide, noise and a tsunami all swing the surge to both sides, again and again.
Only weather raises the smoothed surge (`body` here), or one peak far above the swings.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.quality.screening.finding import Finding, around, runs
from surgemax.quality.screening.sea import Sea, running_mean

DAY_HOURS = 25  # a mean this long holds almost no tide
BACKGROUND_HOURS = 240
SWING_HOURS = 48
REACH_HOURS = 12
FLANK_HOURS = 3
MIN_OTHER_VALUES = 12
MIN_BODY = 0.6  # of an ordinary year's worst storm
MIN_RISE = 0.35  # the same, above the weeks around: a high season is no storm
MIN_SHARE = 0.45  # of the peak, that must be weather
SURE_MARGIN = 0.2  # so much more leaves no doubt
MIN_FLANK = 0.25  # of a sharp peak, that the hours next to it must reach


class Storm(NamedTuple):
    """Rows that hold a storm, and whether the fault explains little of its peak."""

    rows: slice
    sure: bool


def daily_body(sea: Sea, rows: slice) -> np.ndarray:
    """The surge in the rows less anything with a tidal period."""
    wide = around(rows, DAY_HOURS)
    body = running_mean(sea.surge[wide], DAY_HOURS)
    return body[rows.start - wide.start : rows.stop - wide.start]


def broad_storms(
    sea: Sea, rows: slice, body: np.ndarray, min_share: float = MIN_SHARE
) -> list[Storm]:
    """The storms that show in `body`, a smoothing of the surge in the rows."""
    storms = []
    for high in runs(body >= MIN_BODY * sea.storm, rows.start):
        reach = around(high, REACH_HOURS)
        background = sea.median(around(high, BACKGROUND_HOURS))
        rise = body[high.start - rows.start : high.stop - rows.start].max() - background
        peak = np.fmax.reduce(sea.surge[reach]) - background
        trough = background - np.fmin.reduce(sea.surge[reach])
        if rise >= max(MIN_RISE * sea.storm, min_share * peak, trough):
            storms.append(Storm(reach, rise >= (min_share + SURE_MARGIN) * peak))
    return storms


def sharp_storms(sea: Sea, rows: slice) -> list[Storm]:
    """Peaks that stand far above the other crests of those days, and have no trough to match."""
    reach = around(rows, REACH_HOURS)
    surge = pd.Series(sea.surge[reach])
    highest = surge.rolling(2 * SWING_HOURS + 1, min_periods=1, center=True).max()
    tops = reach.start + np.flatnonzero((surge >= sea.storm) & (surge == highest))
    return [storm for row in tops.tolist() if (storm := _sharp_storm(sea, row))]


def _sharp_storm(sea: Sea, row: int) -> Storm | None:
    peak = slice(row, row + 1)
    near = sea.observed(around(peak, SWING_HOURS))
    background = sea.median(around(peak, BACKGROUND_HOURS))
    values, hours = sea.surge[near] - background, near - row
    others = values[np.abs(hours) > 2 * FLANK_HOURS]
    if len(others) < MIN_OTHER_VALUES:
        return None
    height = sea.surge[row] - background
    weather = height - max(others.max(), -values.min())
    if weather < max(MIN_SHARE * height, MIN_BODY * sea.storm):
        return None
    coarse = np.diff(hours).min() > 1  # such values can miss the rise or the fall
    if weather >= (MIN_SHARE + SURE_MARGIN) * height:
        flanked = values[np.abs(hours).argsort()[1:3]].mean() > MIN_FLANK * height  # unlike a spike
        return Storm(around(peak, REACH_HOURS), sure=True) if coarse or flanked else None
    # A tsunami's highest wave does not build up. A failing gauge swings wildest as it stops.
    rising = values[(hours < 0) & (hours >= -FLANK_HOURS)]
    earlier = values[(hours < -FLANK_HOURS) & (hours >= -2 * FLANK_HOURS)]
    builds = len(rising) > 0 and rising.mean() > earlier.max(initial=MIN_FLANK * height)
    outlived = ((hours > DAY_HOURS) & (hours <= DAY_HOURS + REACH_HOURS)).any()
    return Storm(around(peak, REACH_HOURS), sure=False) if (coarse or builds) and outlived else None


def sparing(sea: Sea, fault: Finding, broad: list[Storm]) -> list[Finding]:
    """The fault less its storms. A great storm whose peak owes much to the fault is doubtful."""
    great = sea.surge[fault.rows] >= sea.storm
    faulty, doubtful = np.ones_like(great), np.zeros_like(great)
    for storm in sorted(broad + sharp_storms(sea, fault.rows), key=lambda storm: storm.sure):
        inside = slice(*(max(row - fault.first, 0) for row in (storm.rows.start, storm.rows.stop)))
        faulty[inside] = False
        doubtful[inside] = great[inside].any() and not storm.sure
    doubt = fault._replace(action="doubtful", detail=f"perhaps a storm, but {fault.detail}")
    return [
        finding._replace(first=rows.start, last=rows.stop - 1)
        for finding, mask in ((fault, faulty), (doubt, doubtful))
        for rows in runs(mask, fault.first)
    ]


def sparing_cyclones(sea: Sea, findings: list[Finding], stormy: np.ndarray | None) -> list[Finding]:
    """A removal is only doubtful where it would take a peak in the `stormy` hours of a cyclone."""
    if stormy is None:
        return findings
    spared = []
    for found in findings:
        under = stormy[found.rows].copy()
        for rows in runs(under):
            under[rows] = (sea.surge[found.rows][rows] >= MIN_BODY * sea.storm).any()
        doubt = found._replace(action="doubtful")
        spared += [
            version._replace(first=rows.start, last=rows.stop - 1)
            for version, mask in ((found, ~under), (doubt, under))
            for rows in runs(mask, found.first)
        ]
    return spared
