"""Mean level and mean higher high water on the record's datum, from which users can convert."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.water.mean_curve import HOURS_A_YEAR, decimal_years, mean_curve

TIDAL_DAY_HOURS = 24.8412
NODAL_CYCLE_HOURS = round(18.61 * HOURS_A_YEAR)
SLIVER_HOURS = 0.05 * HOURS_A_YEAR  # a last year with fewer is an artefact of the cut


@dataclass(frozen=True)
class Datums:
    """Metres on the record's datum in one calendar year, and what was assumed."""

    year: int
    mean_level: float
    mean_higher_high_water: float
    notes: tuple[str, ...] = ()


def datums(hourly: pd.DataFrame, year: int | None = None) -> Datums:
    """The datums of a screened record in `year`, by default its last."""
    curve = mean_curve(hourly)
    if year is None:
        seen = hourly["time"].to_numpy()[hourly["level"].notna()]
        year = int(decimal_years(seen[-min(len(seen), int(SLIVER_HOURS))]))
    mean = float(curve.at(year + 0.5))
    notes = [curve.step_note, curve.assumption(year, mean)]
    if year > curve.years[-1]:
        notes.append(
            "That is no projection of sea level, and `water.rise` is added on top. To use a "
            "projection, set `water.year` to its base year and `water.rise` to its rise."
        )
    return Datums(year, mean, mean + higher_high_water(hourly), tuple(filter(None, notes)))


def higher_high_water(hourly: pd.DataFrame) -> float:
    """Each tidal day's highest predicted tide above mean level, averaged over a nodal cycle."""
    tide = hourly["tide"].to_numpy()[-NODAL_CYCLE_HOURS:]
    crests = 1 + np.flatnonzero((tide[1:-1] > tide[:-2]) & (tide[1:-1] >= tide[2:]))
    if not len(crests):
        return float(tide.max())
    before, peak, after = tide[crests - 1], tide[crests], tide[crests + 1]
    # High water falls between the hours: take the top of the parabola through three.
    heights = peak + (after - before) ** 2 / (8 * (2 * peak - before - after))
    days = np.flatnonzero(np.diff(crests // TIDAL_DAY_HOURS, prepend=-1))
    return float(np.maximum.reduceat(heights, days).mean())
