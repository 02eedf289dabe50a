"""The storms that a neighbour recorded while the site's gauge was out."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from surgemax.common.messages import Message, Weight
from surgemax.extremes.maxima import EVENT_SEPARATION, block_edges, block_years
from surgemax.hazard.cyclones.missed import CORE_HOURS, GREATEST
from surgemax.hazard.floods.lookup import floods_line
from surgemax.hazard.neighbours.gauge import HOUR, Gauge, storm_ratio
from surgemax.quality.missingness.outages import BRIEF_HOURS, find_outages
from surgemax.quality.periods import within

MOST_NAMED = 3
MARGIN = 0.15  # of a storm's surge: one that seems this much too small could yet be among them
COLUMNS = {
    "neighbour": "str",
    "time": "datetime64[s]",
    "surge": "float64",
    "like_surge": "float64",
    "like_water": "float64",
}


def storms_in_gaps(site: Gauge, neighbour: Gauge) -> pd.DataFrame:
    """The peaks above the neighbour's median annual maximum that the site missed, in order.

    `like_surge` and `like_water` (above mean level) are what a storm of that rank would bring at
    the site. They only choose which storms matter, and enter no fit.
    """
    seen = np.isfinite(site.surge)
    first, last = site.times[[seen.argmax(), -1 - seen[::-1].argmax()]]
    peaks = _storm_peaks(neighbour)
    peaks = peaks[(first < neighbour.times[peaks]) & (neighbour.times[peaks] < last)]
    ratio, tide, rows = storm_ratio(site, neighbour), site.hourly["tide"].to_numpy(), []
    for time, surge in zip(neighbour.times[peaks], neighbour.surge[peaks], strict=True):
        if _is_missed(site, time):
            near = neighbour.rows(time, 2 * CORE_HOURS)
            tides = tide.take(np.searchsorted(site.times, neighbour.times[near]), mode="clip")
            water = np.nanmax(tides + ratio * neighbour.surge[near])
            rows.append((neighbour.id, time, surge, ratio * surge, water))
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def among_greatest(site: Gauge, storms: pd.DataFrame, first_month: int) -> pd.DataFrame:
    """Per storm, whether its `surge` and `water` would lead its year and rank in the top three.

    `perhaps` allows for the error of judging that from a neighbour. Lower bounds for lesser storms
    win little more when great ones are hidden, and raise the levels where the gaps are at random
    (benchmarks/neighbours.py).
    """
    great = pd.DataFrame(False, storms.index, ["surge", "water", "perhaps"])
    if storms.empty:
        return great
    years = block_years(storms["time"].to_numpy(), first_month)
    first, last = block_years(site.times[[0, -1]], first_month)
    starts = np.searchsorted(site.times, block_edges(np.arange(first, last + 1), first_month)[:, 0])
    heights = {"surge": site.surge, "water": site.surge + site.hourly["tide"].to_numpy()}
    for quantity, values in heights.items():
        maxima = np.fmax.reduceat(values, starts)
        least = np.fmax(maxima[years - first], pd.Series(maxima).nlargest(GREATEST).min())
        great[quantity] = storms[f"like_{quantity}"] > least
        great["perhaps"] |= storms[f"like_{quantity}"] + MARGIN * storms["like_surge"] > least
    return great


def storm_messages(great: pd.DataFrame, complete_since: int | None) -> Iterator[Message]:
    """What to do about missed storms that could be among the greatest.

    From `complete_since`, the user has said that nothing unlisted came near the listed floods.
    """
    great = _each_once(great)
    answered = great["time"].dt.year >= (complete_since or np.inf)
    if len(doubts := great[~answered]):
        times = doubts["time"][:MOST_NAMED]
        yield Message(
            f"The gauge missed what could be among its greatest storms: {_names(doubts)}. Look up "
            f"how high the water rose here, and add it: {floods_line(times)}.",
            Weight.REVIEW,
            code="missed_neighbour_storm",
        )
    if answered.any():
        yield Message(
            f"The gauge was out for the storms of {_names(great[answered])}. Check that "
            "`floods_complete` holds.",
            Weight.REMARK,
            code="neighbour_storm_unlisted",
        )


def _each_once(storms: pd.DataFrame) -> pd.DataFrame:
    """Greatest first, and from one neighbour where several saw a storm."""
    storms = storms.sort_values("like_surge", ascending=False)
    times = storms["time"].to_numpy()
    same = np.abs(times[:, None] - times) <= EVENT_SEPARATION
    return storms[~np.tril(same, -1).any(axis=1)]


def _names(storms: pd.DataFrame) -> str:
    names = ", ".join(
        f"{storm.time:%Y-%m-%d} (a surge of {storm.surge:.2f} m at {storm.neighbour})"
        for storm in storms[:MOST_NAMED].itertuples()
    )
    return names + f" and {len(storms) - MOST_NAMED} more" * (len(storms) > MOST_NAMED)


def _storm_peaks(gauge: Gauge) -> np.ndarray:
    """Rows, one a storm. What the gauge itself doubts is no storm."""
    high = np.flatnonzero(gauge.surge >= np.median(gauge.yearly_highest))
    doubts = gauge.findings[gauge.findings["action"] == "doubtful"]
    high = high[~within(gauge.times[high], doubts)]
    storms = np.split(high, 1 + np.flatnonzero(np.diff(gauge.times[high]) > EVENT_SEPARATION))
    return np.array([rows[gauge.surge[rows].argmax()] for rows in storms if len(rows)], int)


def _is_missed(site: Gauge, time: np.datetime64) -> bool:
    """As for a cyclone: half of the hours around lie in gaps long enough to hide a storm."""
    rows = site.rows(time, CORE_HOURS + BRIEF_HOURS)
    missing = np.isnan(site.surge[rows])
    lengths = find_outages(missing)[1]
    missing[missing] = np.repeat(lengths > BRIEF_HOURS, lengths)
    return bool(missing[np.abs(site.times[rows] - time) <= CORE_HOURS * HOUR].mean() >= 0.5)
