"""Which years the tracks near a place can clear, and which of our storms a user's lack."""

import numpy as np
import pandas as pd

from surgemax.common.places import distance_km

WELL_TRACKED = (1981, 2020)  # every basin has winds
STORMS_DUE = 10  # at the usual rate, so many do not all stay away by chance
FEWEST_YEARS = 5  # between two such stretches
SAME_STORM_KM, SAME_STORM_HOURS, ROUGH_HOURS = 400, 9, 24


def covered_years(points: pd.DataFrame, last: int) -> list[int]:
    """From the first of `tracks_near`'s points to `last`, less the stretches that lack winds.

    Where storms are rare, a long quiet stretch is no sign of that.
    """
    begun = points.groupby("storm")["time"].min().dt.year
    rate = begun.between(*WELL_TRACKED).sum() / (WELL_TRACKED[1] - WELL_TRACKED[0] + 1)
    years = np.union1d(points["time"].dt.year, [last])
    spells = np.split(years, np.flatnonzero((np.diff(years) - 1) * rate >= STORMS_DUE) + 1)
    spans = [range(spell[0], spell[-1] + 1) for spell in spells]
    return [
        year
        for span in spans
        if len(span) >= min(FEWEST_YEARS, max(map(len, spans)))
        for year in span
    ]


def lacking(own: pd.DataFrame, ours: pd.DataFrame, place: tuple[float, float]) -> pd.DataFrame:
    """The points of our storms that the user's points do not show at their closest approach."""
    away = distance_km(*place, ours["latitude"].to_numpy(), ours["longitude"].to_numpy())
    closest = ours.loc[ours.assign(away=away).groupby("storm")["away"].idxmin()]
    times, north, east = (own[name].to_numpy() for name in ("time", "latitude", "longitude"))
    absent = []
    for storm in closest.itertuples():
        reach = np.timedelta64(SAME_STORM_HOURS + ROUGH_HOURS * storm.rough, "h")
        then = np.abs(times - storm.time.to_datetime64()) <= reach
        apart = distance_km(storm.latitude, storm.longitude, north[then], east[then])
        absent += [storm.storm] * (not (apart <= SAME_STORM_KM).any())
    return ours[ours["storm"].isin(absent)]


def spans_of(years: list[int]) -> str:
    """Such as "1851-1913, 1915 and 1920-2025"."""
    runs = np.split(np.array(years), np.flatnonzero(np.diff(years) > 1) + 1) if years else []
    spans = ["-".join(map(str, dict.fromkeys((run[0], run[-1])))) for run in runs]
    return " and ".join(filter(None, [", ".join(spans[:-1]), *spans[-1:]]))
