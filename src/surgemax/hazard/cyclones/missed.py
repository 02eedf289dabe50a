"""What a gauge recorded of each storm that reached it, and which storms it missed."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np
import pandas as pd

from surgemax.extremes.maxima import EVENT_SEPARATION, block_years
from surgemax.hazard.cyclones.passages import HURRICANE
from surgemax.quality.missingness.outages import BRIEF_HOURS, find_outages

HOUR = np.timedelta64(1, "h")
CORE_HOURS = 6  # either side of the strongest wind; a storm is missed if half of these are
SURGE_HOURS, ROUGH_HOURS = 18, 24  # how far from it the surge may peak; and more for a rough time
BEYOND_ENDS = np.timedelta64(7, "D")  # a record may end because of the storm
CALENDAR_MARGIN = np.array([-24, 24]) * HOUR  # for any time zone, and a last day left out
STORM_FORCE, GREATEST = 50, 3  # knots; storms
COLUMNS = ["storm", "name", "time", "distance_km", "wind_kt", "surge", "missed", "title", "rough"]


def reach(storms: pd.DataFrame) -> pd.DataFrame:
    """`start, end` of the time in which each storm's surge may peak."""
    hours = (SURGE_HOURS + ROUGH_HOURS * storms["rough"].to_numpy(int)) * HOUR
    return pd.DataFrame({"start": storms["time"] - hours, "end": storms["time"] + hours})


def title_near(storms: pd.DataFrame, time: pd.Timestamp) -> str:
    """The strongest storm whose surge may have peaked then; empty if there is none."""
    periods = reach(storms)
    return next(iter(storms["title"][(periods["start"] <= time) & (time <= periods["end"])]), "")


def cyclone_clause(storms: pd.DataFrame, time: pd.Timestamp, link: str) -> str:
    """Whether a cyclone was near, to end a sentence with. Nothing at a gauge that has none."""
    if storms.empty:
        return ""
    return f"{link}{short_name(title_near(storms, time)) or 'no cyclone'} was near"


def short_name(title: str) -> str:
    """A storm's title as it stands within a sentence, without its year."""
    return title.rpartition(",")[0].replace("Unnamed", "an unnamed")


def as_recorded(
    storms: pd.DataFrame, hourly: pd.DataFrame, surge: pd.DataFrame, storm_size: float
) -> pd.DataFrame:
    """The passages in the record's time, with the highest `surge` seen, and which are `missed`.

    `storm_size` is the surge of an ordinary year's worst storm.
    """
    times = hourly["time"].to_numpy()
    storms = storms[storms["time"].between(_beyond(times[0], -1), _beyond(times[-1], 1))]
    watched, values = _watched(hourly["level"].notna().to_numpy()), surge["surge"].to_numpy()

    def share_watched(time: np.datetime64) -> float:
        hours = 2 * CORE_HOURS + 1
        half = hours * np.timedelta64(30, "m")
        return watched[slice(*np.searchsorted(times, [time - half, time + half]))].sum() / hours

    highest, missed, stamps = [], [], surge["time"].to_numpy()
    spans = np.searchsorted(stamps, reach(storms).to_numpy("datetime64[s]"))
    for storm, (start, stop) in zip(storms.itertuples(), spans, strict=True):
        time, seen = storm.time.to_datetime64(), values[start:stop]
        highest.append(np.fmax.reduce(seen, initial=np.nan))
        # Where the track's time is rough, a surge that is seen to rise and fall dates the storm.
        dated = highest[-1] >= storm_size and share_watched(stamps[start + np.nanargmax(seen)]) == 1
        shifts = range(-ROUGH_HOURS, ROUGH_HOURS + 1, CORE_HOURS) if storm.rough else [0]
        hidden = any(share_watched(time + hours * HOUR) <= 0.5 for hours in shifts)
        missed.append(hidden and not (storm.rough and dated))
    found = storms.assign(surge=np.array(highest, float), missed=np.array(missed, bool))
    return found[COLUMNS].reset_index(drop=True)


def unlisted(storms: pd.DataFrame, floods: Sequence[datetime]) -> pd.DataFrame:
    """The storms for which no flood is listed."""
    apart = storms["time"].to_numpy()[:, None] - np.array(floods, "datetime64[s]")
    return storms[~(np.abs(apart) <= EVENT_SEPARATION).any(axis=1)]


def hurricane_years(missed: pd.DataFrame, first_month: int) -> list[int]:
    """The years in which one of these storms brought hurricane winds."""
    times = missed.loc[missed["wind_kt"] >= HURRICANE, "time"].to_numpy("datetime64[s]")
    return np.unique(block_years(times, first_month)).tolist()


def with_lower_bounds(maxima: pd.DataFrame, years: Sequence[int]) -> pd.DataFrame:
    """Make those years' maxima lower bounds. `missed_cyclone` marks those that were not yet."""
    missed = maxima["year"].isin(years) & ~maxima["cut_off"]
    return maxima.assign(cut_off=maxima["cut_off"] | missed, missed_cyclone=missed)


def could_be_greatest(missed: pd.DataFrame, recorded: pd.DataFrame) -> pd.DataFrame:
    """Missed hurricanes, and missed storms as strong as the strongest few that were recorded."""
    rivals = recorded["wind_kt"].nlargest(GREATEST)
    least = rivals.min() if len(rivals) == GREATEST else 0
    return missed[missed["wind_kt"] >= np.clip(least, STORM_FORCE, HURRICANE)]


def _beyond(end: np.datetime64, outwards: int) -> np.datetime64:
    """How far past an end a storm may have caused it. A file cut by the calendar has no cause."""
    far = end + outwards * BEYOND_ENDS
    at_turn_of_month = len(set((end + CALENDAR_MARGIN).astype("datetime64[M]"))) > 1
    in_other_year = far.astype("datetime64[Y]") != end.astype("datetime64[Y]")
    return end if at_turn_of_month or in_other_year else far


def _watched(seen: np.ndarray) -> np.ndarray:
    """The observed hours, and those in gaps too brief to hide a storm."""
    watched = seen.copy()
    lengths = find_outages(~seen)[1]
    watched[~seen] = np.repeat(lengths <= BRIEF_HOURS, lengths)
    return watched
