"""Three days of tide and surge that peak at a water level, after Dullaart and others (2023).

They add a period's surge to a spring tide, which is far rarer than the period says. Here the
surge is as high as it takes to reach the period's water level.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message
from surgemax.hazard.water.datums import NODAL_CYCLE_HOURS

COLUMNS = ["period", "hour", "tide", "surge", "level"]
REACH = 36  # hours on each side of the peak
HOURS = np.arange(-REACH, REACH + 1)
STORMS_A_YEAR = 3
LONGEST_GAP = 8  # hours that may be bridged, such as a low water at a gauge that dries out
SPRING_HOURS = 354  # from one spring tide to the next
SHARES = np.linspace(1, 1e-9, 101)  # of a storm's peak; a calm at 0 is no part of it


def hydrograph(
    hourly: pd.DataFrame, mean_level: float, levels: Mapping[float, float]
) -> tuple[pd.DataFrame, list[Message]]:
    """The table for each period's level, and notes. Its `tide` includes the `mean_level`."""
    tide = hourly["tide"].to_numpy()
    surge = hourly["level"].to_numpy() - hourly["mean_level"].to_numpy() - tide
    shape, spring = storm_shape(highest_storms(surge)), spring_tide(tide)
    tables, notes = [], []
    for period, level in levels.items():
        own, height = mean_level + spring, level - mean_level
        if height < spring[REACH]:
            own = level + (spring - spring[REACH]) * (height / spring[REACH] if height > 0 else 1)
            text = (
                f"The {period:,g}-year water level is under an ordinary spring high water, so its "
                "hydrograph is a smaller tide with no surge."
            )
            notes.append(Message(text, concerns=Concerns.WATER, code="hydrograph_without_surge"))
        storm = (level - own[REACH]) * shape
        cells = period, HOURS, own, storm, np.where(HOURS == 0, level, own + storm)
        tables.append(pd.DataFrame(dict(zip(COLUMNS, cells, strict=True))))
    return pd.concat(tables, ignore_index=True), notes


def highest_storms(values: np.ndarray, per_year: float = STORMS_A_YEAR) -> np.ndarray:
    """The `HOURS` about the highest peaks of an hourly series, highest first, with gaps bridged.

    A storm that the gauge saw only in part is passed over.
    """
    seen = np.isfinite(values)
    wanted = max(round(per_year * seen.sum() / HOURS_A_YEAR), 1)
    peaks = _peaks(np.where(seen, values, -np.inf), REACH)
    storms = []
    for peak in peaks[np.argsort(-values[peaks], kind="stable")]:
        hours = HOURS[seen[peak + HOURS]]
        gaps = np.diff(hours, prepend=-REACH - 1, append=REACH + 1) - 1
        if values[peak] > 0 and gaps.max() <= LONGEST_GAP:
            storms.append(np.interp(HOURS, hours, values[peak + hours]))
            if len(storms) == wanted:
                break
    if not storms:
        raise SurgemaxError(
            f"The record holds no storm with a level at least every {LONGEST_GAP + 1} hours for "
            "three days, so it gives no hydrograph. Supply hourly levels.",
            code="no_hydrograph",
        )
    return np.array(storms)


def storm_shape(storms: np.ndarray) -> np.ndarray:
    """A surge of peak 1 that spends the storms' mean time above each height, on each side."""
    scaled, sides = storms / storms[:, [REACH]], []
    for side in (scaled[:, REACH::-1], scaled[:, REACH:]):
        hours = np.arange(REACH + 1)
        times = [np.interp(-SHARES, np.sort(-storm), hours) for storm in side]
        # All the storms end at the last hour, some of them still high, so it continues the rest.
        shape = np.interp(hours[:-1], np.mean(times, axis=0), SHARES, right=0)
        shape[0] = 1
        sides.append(np.append(shape, max(2 * shape[-1] - shape[-2], 0)))
    return np.concatenate([sides[0][:0:-1], sides[1]])


def spring_tide(tide: np.ndarray) -> np.ndarray:
    """The `HOURS` about the median spring high water of the last nodal cycle."""
    tide = tide[-NODAL_CYCLE_HOURS:]
    springs = _peaks(tide, SPRING_HOURS)
    if not len(springs):
        return np.zeros(len(HOURS))
    return tide[springs[np.argsort(tide[springs], kind="stable")[len(springs) // 2]] + HOURS]


def _peaks(values: np.ndarray, block: int) -> np.ndarray:
    """The row of each block's highest value, if no other within `REACH` of it is higher."""
    inner = values[REACH : REACH + max(len(values) - 2 * REACH, 0) // block * block]
    rows = REACH + np.arange(0, len(inner), block) + inner.reshape(-1, block).argmax(axis=1)
    rows = rows[np.isfinite(values[rows])]
    return rows[values[rows[:, None] + HOURS].max(axis=1) <= values[rows]]
