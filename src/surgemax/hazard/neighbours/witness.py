"""A second witness to the peaks that a site's screening doubts."""

import numpy as np

from surgemax.hazard.neighbours.gauge import Gauge, storm_ratio
from surgemax.quality.periods import within
from surgemax.quality.screening.storms import BACKGROUND_HOURS, REACH_HOURS

LEAST_SHARE = 0.6  # of the site's peak, so that a spike on a lesser storm stays in doubt
LEAST_STORM = 0.4  # of the neighbour's median annual maximum
MOST_TROUGH = 0.6  # of the neighbour's peak: a tsunami or a mistimed tide swings both ways


def shared_doubts(site: Gauge, neighbour: Gauge) -> np.ndarray:
    """Per row of the site's findings, whether it is doubtful and the neighbour had that storm."""
    findings, shared = site.findings, np.zeros(len(site.findings), bool)
    ratio = storm_ratio(site, neighbour)
    for row in np.flatnonzero(findings["action"] == "doubtful"):
        hours = np.flatnonzero(within(site.times, findings.iloc[[row]]))
        if np.isfinite(site.surge[hours]).any():
            peak = hours[np.nanargmax(site.surge[hours])]
            time = site.times[peak]
            height = site.surge[peak] - _background(site, time)
            shared[row] = saw_storm(neighbour, time, height / ratio)
    return shared


def saw_storm(gauge: Gauge, time: np.datetime64, height: float) -> bool:
    """Whether the surge rose to most of `height` above the weeks around, within half a day."""
    surge = gauge.surge[gauge.rows(time, REACH_HOURS)]
    if np.isnan(surge).all():
        return False
    surge = surge - _background(gauge, time)
    peak, trough = np.nanmax(surge), -np.nanmin(surge)
    least = max(LEAST_SHARE * height, LEAST_STORM * np.median(gauge.yearly_highest))
    return bool(peak >= least and trough <= MOST_TROUGH * peak)


def _background(gauge: Gauge, time: np.datetime64) -> float:
    return float(np.nanmedian(gauge.surge[gauge.rows(time, BACKGROUND_HOURS)]))
