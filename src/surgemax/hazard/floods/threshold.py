"""The level that no unlisted flood passed while the gauge was out, and what that tells the fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import betainc

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.extremes.bayesian.evidence import Evidence
from surgemax.extremes.maxima import block_years
from surgemax.hazard.floods.gauge import Gauge, sizes_to_reach
from surgemax.hazard.floods.known import OWN_ZERO, KnownFlood

IMPOSSIBLE, DOUBTFUL = 0.001, 0.05  # chances of so short a list, were it complete
MOST_ROWS = 16


@dataclass(frozen=True)
class Shortfall:
    """How many floods are listed, beside how many the record leads one to expect."""

    listed: int
    expected: float
    chance: float


def unseen_shares(
    maxima: pd.DataFrame, gauge: Gauge, first: int, last: int, first_month: int
) -> pd.Series:
    """By year, the share that the gauge did not see, to the record's end or that of `last`."""
    seen = pd.Series((maxima["observed"] / maxima["size"]).to_numpy(), maxima["year"])
    final = int(seen.index[-1])
    shares = 1 - seen.reindex(range(first, max(last, final) + 1), fill_value=0.0)
    if last <= final and first <= final:
        # The rest of the last year may not have happened yet.
        end = np.datetime64(f"{final + 1}-{first_month:02d}", "s")
        ahead = max((end - gauge.times[-1]) / np.timedelta64(1, "h") - 1, 0) / HOURS_A_YEAR
        shares[final] = max(shares[final] - ahead, 0)
    return shares


def shortfall(above: float, listed: int, unseen: pd.Series, gauge: Gauge) -> Shortfall:
    """Compare the list with how often the gauge saw `above` passed, allowing for mean level."""
    if not unseen.sum():
        return Shortfall(listed, 0.0, 1.0)
    days = block_years(gauge.times[::24])
    peaks = np.fmax.reduceat(gauge.heights, 24 * np.flatnonzero(np.diff(days, prepend=0)))
    limits = above - gauge.curve.as_read(unseen.index.to_numpy() + 0.5)
    passed = float(np.average((peaks > limits[:, None]).sum(axis=1), weights=unseen))
    seen = max(np.isfinite(gauge.heights).sum() / HOURS_A_YEAR, passed)
    # Given their total, floods fall binomially into the seen and the unseen time.
    chance = betainc(passed, listed + 1, seen / (seen + unseen.sum())) if passed else 1.0
    return Shortfall(listed, passed * unseen.sum() / seen, float(chance))


def check_complete(above: float, found: Shortfall) -> list[str]:
    """Refuse a threshold that the record rules out. Returns cautions about a doubtful one."""
    if found.chance >= DOUBTFUL:
        return []
    message = (
        f"`floods_complete`: at the rate that the gauge saw, about {found.expected:.0f} of the "
        f"unseen years would have passed {above:g} m{OWN_ZERO}, but `floods` lists "
        f"{found.listed}. An incomplete list makes the levels too low: raise `above`, make `since` "
        "later, or list the other floods."
    )
    if found.chance < IMPOSSIBLE:
        raise SurgemaxError(message, code="floods_incomplete")
    return [Message(message, Weight.REVIEW, code="floods_incomplete")]


def rows_below(
    above: float, unseen: pd.Series, maxima: pd.DataFrame, gauge: Gauge, quantity: str
) -> tuple[Evidence, float]:
    """Rows saying that the unseen time stayed below `above`, and the typical limit that this sets.

    A water level limits the surge by what mean level and tide leave of it, so the time is shared
    out over the years' mean levels and the tides on which the record's great storms came.
    """
    heights = above - gauge.curve.as_read(unseen.index.to_numpy() + 0.5)
    sizes = sizes_to_reach(heights, maxima, gauge, quantity)
    lower, ordinary, upper = np.quantile(maxima["maximum"], [0.25, 0.5, 0.75])
    # Floods with less than an ordinary year's maximum are not entered, so nor is their absence.
    limits = np.maximum(sizes, ordinary).ravel()
    shares = np.repeat(unseen.to_numpy() / sizes.shape[1], sizes.shape[1])
    typical = float(np.median(limits[shares > 0] if shares.any() else limits))
    # Limits within about half a GEV scale of each other make one row.
    width = max((upper - lower) / 3, np.ptp(limits) / (MOST_ROWS - 1), 1e-6)
    bins = ((limits - limits.min()) / width).astype(int)
    share, total = np.bincount(bins, shares), np.bincount(bins, shares * limits)
    share, total = share[share > 0], total[share > 0]
    return Evidence(np.full(len(share), -np.inf), total / share, share), typical


def check_years_left_out(
    highest: Mapping[str, float], above: float, since: int, floods: Sequence[KnownFlood]
) -> None:
    """Refuse to take years for quiet that the file holds, and shows to have passed `above`.

    `highest` has the highest level, by its date, of each year that the `years` setting cut off.
    """
    listed = {flood.time.year for flood in floods if not flood.at_most}
    passed = {
        date: level
        for date, level in highest.items()
        if level > above and int(date[:4]) >= since and int(date[:4]) not in listed
    }
    if passed:
        worst = sorted(passed, key=passed.__getitem__, reverse=True)[:3]
        raise SurgemaxError(
            f"`floods_complete` takes the years that `years` leaves out to have stayed below "
            f"{above:g} m, but the record has "
            f"{', '.join(f'{passed[date]:.2f} m on {date}' for date in worst)}. Widen `years`, "
            "list those under `floods`, raise `above`, or make `since` later.",
            code="floods_left_out",
        )
