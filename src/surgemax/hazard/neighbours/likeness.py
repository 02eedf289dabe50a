"""Whether a neighbour sees the site's storms, and so may speak for it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.common.places import distance_km
from surgemax.hazard.neighbours.gauge import DAYS_A_YEAR, HOUR, Failed, Gauge, shared_days
from surgemax.hazard.neighbours.step_fit import Step, find_steps
from surgemax.quality.slow_level import MONTH_DAYS

LEAST_CORRELATION = 0.7
# Without the slow level, islands that share only El Nino stay under 0.4 (benchmarks/neighbours.py).
LEAST_STORM_CORRELATION = 0.45
FEWEST_YEARS = 0.75  # so that a site with one year, and a few gaps on either side, has enough
SAME_CHANGE, SAME_SHARE = 0.002, 0.9  # m in an hour; and of the hours
SAMPLED_DAYS = 400


class Likeness(NamedTuple):
    """A row of neighbours.csv. `note` says why a neighbour is not used."""

    neighbour: str
    distance_km: float
    years: float
    correlation: float
    used: bool
    note: str


def likeness(site: Gauge, neighbour: Gauge | Failed, used: Sequence[Gauge] = ()) -> Likeness:
    """Compare the daily highest surges. A copy of a neighbour already `used` adds nothing."""
    if isinstance(neighbour, Failed):
        note = ": ".join(filter(None, ["its own analysis failed", neighbour.reason.rstrip(".")]))
        return Likeness(neighbour.id, np.nan, np.nan, np.nan, False, note)
    ours, theirs = shared_days(site, neighbour, "highest")
    years, correlation, note = len(ours) / DAYS_A_YEAR, _correlation(ours, theirs), ""
    storms = storm_correlation(ours, theirs)
    # A datum step lowers the correlation, and must not bar the very neighbour that shows it.
    barred = correlation < LEAST_CORRELATION and storms >= LEAST_STORM_CORRELATION
    if barred and (steps := find_steps(np.subtract(*shared_days(site, neighbour, "mean")))):
        correlation = _correlation(_levelled(ours, steps), _levelled(theirs, steps))
    if years < FEWEST_YEARS:
        needed = np.ceil(FEWEST_YEARS * DAYS_A_YEAR)
        note = f"the records share {len(ours)} days, and {needed:.0f} are needed"
    elif not correlation >= LEAST_CORRELATION:
        note = f"the daily highest surges correlate at less than {LEAST_CORRELATION}"
    elif not storms >= LEAST_STORM_CORRELATION:
        note = f"it shares the slow changes of level, but the storms correlate at only {storms:.2f}"
    elif _same_record(site, neighbour):
        note = "it is this station's own record under another name"
    elif twin := next((other for other in used if _same_record(other, neighbour)), None):
        note = f"it is the same record as {twin.id}"
    return Likeness(neighbour.id, _distance(site, neighbour), years, correlation, not note, note)


def storm_correlation(ours: pd.Series, theirs: pd.Series) -> float:
    """Of two daily series, each less its mean over the month around."""
    fast = (s - s.rolling(MONTH_DAYS, center=True, min_periods=1).mean() for s in (ours, theirs))
    return _correlation(*fast)


def _levelled(daily: pd.Series, steps: list[Step]) -> pd.Series:
    """Less a straight line between the steps, since the mean level bends towards each."""
    stretches = daily.groupby(np.searchsorted([step.day for step in steps], daily.index, "right"))
    return stretches.transform(lambda s: s - np.polyval(np.polyfit(s.index, s, 1), s.index))


def _correlation(ours: pd.Series, theirs: pd.Series) -> float:
    if len(ours) < MONTH_DAYS or not (np.ptp(ours) and np.ptp(theirs)):
        return np.nan
    return float(np.corrcoef(ours, theirs)[0, 1])


def _same_record(one: Gauge, other: Gauge) -> bool:
    """Whether the levels change alike to the millimetre, whatever their datums and tides."""
    days = shared_days(one, other, "highest")[0].index.to_numpy()
    if len(days) < MONTH_DAYS:
        return False
    dates = days[:: 1 + len(days) // SAMPLED_DAYS].astype("datetime64[D]").astype("datetime64[s]")
    times = (dates[:, None] + np.arange(24) * HOUR).ravel()
    ours, theirs = (
        gauge.hourly["level"].to_numpy().take(np.searchsorted(gauge.times, times), mode="clip")
        for gauge in (one, other)
    )
    apart = ours - theirs
    changes = np.abs(np.diff(apart[np.isfinite(apart)]))
    return bool((changes <= SAME_CHANGE).sum() > SAME_SHARE * len(changes))


def _distance(site: Gauge, neighbour: Gauge) -> float:
    position = np.array(
        [site.latitude, site.longitude, neighbour.latitude, neighbour.longitude], float
    )
    return float(distance_km(*position))
