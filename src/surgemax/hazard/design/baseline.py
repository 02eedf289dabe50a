"""Put a projection on the record's datum, through the mean level of its baseline years."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.hazard.design.projection import Scenario
from surgemax.hazard.water.mean_curve import decimal_years, mean_curve
from surgemax.hazard.water.mean_level import RECENT_YEARS
from surgemax.quality.slow_level import daily_means

FEWEST_YEARS, BRIDGE_YEARS = 5, 10
SHORTEST_BASELINE = 19  # years; one year's own mean level is mostly weather
DAYS_A_YEAR = 365


class Tie(NamedTuple):
    """The baseline's mean level, and the rise since then by the record's last five years."""

    level: float
    bridged_from: tuple[int, int] | None  # the years used, if the record lacks the baseline's
    seen: float
    projected: float


def tie_to_record(hourly: pd.DataFrame, baseline: tuple[int, int], scenario: Scenario) -> Tie:
    """`hourly` is the water level's record, and `scenario` has no rise in the baseline's middle.

    Each day's level less the projected rise estimates the baseline's, so gaps do not bias it.
    """
    years, curve = decimal_years(hourly["time"].to_numpy()[::24]), mean_curve(hourly)
    surge = daily_means((hourly["level"] - hourly["mean_level"] - hourly["tide"]).to_numpy())
    years, levels = years[np.isfinite(surge)], (curve.at(years) + surge)[np.isfinite(surge)]
    projected = scenario.median(years - 0.5)  # a projection's year stands for its middle
    apart = np.abs(years - 0.5 - np.mean(baseline))
    used, bridged = apart <= max(baseline[1] - baseline[0] + 1, SHORTEST_BASELINE) / 2, None
    if used.sum() < FEWEST_YEARS * DAYS_A_YEAR:
        used = apart <= np.sort(apart)[: BRIDGE_YEARS * DAYS_A_YEAR][-1]
        bridged = int(years[used][0]), int(years[used][-1])
    level, recent = float((levels - projected)[used].mean()), years > years[-1] - RECENT_YEARS
    return Tie(level, bridged, levels[recent].mean() - level, projected[recent].mean())
