"""The gaps in which a missed flood is likeliest, for the user to look up."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.hazard.cyclones.missed import short_name
from surgemax.hazard.floods.known import OWN_ZERO
from surgemax.quality.missingness.outages import BRIEF_HOURS, find_outages
from surgemax.quality.screening.cut_off import broke_off

MOST_GAPS, MOST_CUT_OFF = 8, 4
SEASON_DAYS = 20  # the standard deviation by which a storm's date is spread
GREATEST = 5  # maxima whose dates weigh as much as those of all the others
LEAST_SEASONS = 0.01
HOUR, STORM_REACH = np.timedelta64(1, "h"), np.timedelta64(6, "h")
CUT_OFF_REACH = np.timedelta64(24, "h")


def floods_line(times: Iterable[pd.Timestamp]) -> str:
    """The line to paste for storms on these days, and how to say that one did little."""
    entries = ", ".join(f"{{time: {time:%Y-%m-%d}, level: METRES}}" for time in times)
    return f"`floods: [{entries}]`{OWN_ZERO}, or `level: [null, METRES]` for at most"


def gaps_to_look_up(
    hourly: pd.DataFrame, maxima: pd.DataFrame, missed: pd.DataFrame | None = None
) -> pd.DataFrame:
    """`start, end, hours, why, seasons, cut_off` of the gaps most worth checking, in time order.

    `start` and `end` are the first and last missing hours, and `seasons` is how many years' worth
    of storms they span. `maxima` is the screened table. Gaps that hide the `missed` cyclones come
    first, in the cyclones' order.
    """
    times = hourly["time"].to_numpy("datetime64[s]")
    first, hours = find_outages(hourly["level"].isna().to_numpy())
    starts, ends = times[first], times[first + hours - 1]
    for time in () if missed is None else missed["time"].to_numpy("datetime64[s]"):
        if not times[0] + STORM_REACH < time < times[-1] - STORM_REACH:  # at an end of the record
            start, end = (
                min(time - STORM_REACH, times[-1] + HOUR),
                max(time + STORM_REACH, times[0] - HOUR),
            )
            starts, ends = np.append(starts, start), np.append(ends, end)
            hours = np.append(hours, (end - start) // HOUR + 1)
    seasons = _seasons_until(ends + np.timedelta64(1, "h"), maxima) - _seasons_until(starts, maxima)
    why = {} if missed is None else _hiding(missed, starts, ends)
    leading, cut = list(why), []
    for storm in maxima[broke_off(maxima)].nlargest(MOST_CUT_OFF, "maximum").itertuples():
        peak = np.datetime64(storm.time, "s")
        near = np.flatnonzero((starts - CUT_OFF_REACH <= peak) & (peak <= ends + CUT_OFF_REACH))
        if len(near):
            cut.append(int(near[hours[near].argmax()]))
            why.setdefault(
                cut[-1],
                f"Cuts off the storm of {peak.astype('datetime64[D]')}, with the surge at "
                f"{storm.maximum:.2f} m",
            )
    worth = np.flatnonzero((hours > BRIEF_HOURS) & (seasons >= LEAST_SEASONS))
    for gap in worth[np.argsort(-seasons[worth], kind="stable")].tolist():
        if len(why) < MOST_GAPS:
            why.setdefault(gap, _spans(seasons[gap]))
    rows = np.array([*leading, *sorted(set(why) - set(leading))], dtype=int)
    return pd.DataFrame(
        {
            "start": starts[rows],
            "end": ends[rows],
            "hours": hours[rows],
            "why": pd.Series([why[row] for row in rows], dtype="str"),
            "seasons": seasons[rows],
            "cut_off": np.isin(rows, cut),
        }
    )


def _hiding(missed: pd.DataFrame, starts: np.ndarray, ends: np.ndarray) -> dict[int, str]:
    storms: dict[int, list[str]] = {}
    for storm in missed.itertuples():
        time = storm.time.to_datetime64()
        gap = int(np.maximum(starts - time, time - ends).argmin())
        storms.setdefault(gap, []).append(f"{short_name(storm.title)} of {storm.time:%Y-%m-%d}")
    return {gap: f"Hides {' and '.join(names[:MOST_CUT_OFF])}" for gap, names in storms.items()}


def _seasons_until(times: np.ndarray, maxima: pd.DataFrame) -> np.ndarray:
    """Years since 1970, on a clock that runs as fast as great storms come at that time of year."""
    ranked = maxima.sort_values("maximum", ascending=False)["time"].to_numpy("datetime64[s]")
    grid = np.linspace(0, 1, 366)
    apart = (grid[:-1, None] - _years(ranked) + 0.5) % 1 - 0.5
    density = np.exp(-0.5 * (365 * apart / SEASON_DAYS) ** 2)
    rate = density.mean(axis=1) + density[:, :GREATEST].mean(axis=1)
    whole, part = np.divmod(_years(times), 1)
    return whole + np.interp(part, grid, np.append(0, np.cumsum(rate)) / rate.sum())


def _years(times: np.ndarray) -> np.ndarray:
    return times.astype(np.int64) / (3600 * HOURS_A_YEAR)


def _spans(seasons: float) -> str:
    if seasons >= 1.05:
        return f"Spans {seasons:.1f} storm seasons"
    return f"Spans {min(seasons, 1):.0%} of a storm season"
