"""Little's test and the gap trial, for a series that has gaps."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.seeds import generator
from surgemax.quality.missingness.calibration import calibrated_p_value
from surgemax.quality.missingness.little import little_test
from surgemax.quality.missingness.trial import gap_trial, trial_ground
from surgemax.records.any_values.steps import Regular
from surgemax.records.gauges.notes import Notes

# A station's defaults.
SHUFFLES, TRIALS, COMPLETE_SHARE, FEWEST_COMPLETE = 999, 400, 0.98, 20
_YEAR = np.timedelta64(31_556_952, "s")


def examine_series(
    series: Regular,
    maxima: pd.DataFrame,
    periods: Sequence[float],
    first_month: int,
    seed: int,
    notes: Notes,
) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    """The tables of both. One that cannot be had is None, and a note says why."""
    little = trial = None
    if not np.isnan(series.values).any():
        notes.add("The series has no gaps to test or to put on trial", code="no_gaps")
        return little, trial
    try:
        little = _little(series, seed)
    except SurgemaxError as obstacle:
        notes.add(str(obstacle).rstrip("."), code="no_little_test")
    ground = trial_ground(series.times, series.values, maxima, first_month, COMPLETE_SHARE)
    try:
        if len(ground.years) < FEWEST_COMPLETE or maxima["size"].min() < 12:
            raise SurgemaxError(
                f"it needs {FEWEST_COMPLETE} years of monthly or finer values that are at least "
                f"{COMPLETE_SHARE:.0%} complete, and {len(ground.years)} are so complete"
            )
        trial = gap_trial(ground, periods, TRIALS, seed)
    except SurgemaxError as obstacle:
        notes.add(f"The gap trial cannot be run: {obstacle}", code="no_gap_trial")
    return little, trial


def _little(series: Regular, seed: int) -> pd.DataFrame:
    """The season takes the place that the tide has in a station's test."""
    years = (series.times - series.times[0]) / _YEAR
    known = pd.DataFrame(
        {"time": years, "cos": np.cos(2 * np.pi * years), "sin": np.sin(2 * np.pi * years)}
    )
    test = little_test(known.assign(value=series.values))
    missing, rng = np.isnan(series.values), generator(seed, "little")
    calibrated = calibrated_p_value(known.to_numpy(), missing, SHUFFLES, rng)
    row = {"test": "little", **asdict(test), "calibrated_p_value": calibrated}
    return pd.DataFrame([row]).drop(columns="reason")
