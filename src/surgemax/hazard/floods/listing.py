"""Set each listed flood beside the record, and settle what the list is complete for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.extremes.maxima import EVENT_SEPARATION, block_years
from surgemax.hazard.floods.checks import named, recorded_level
from surgemax.hazard.floods.gauge import Gauge, moment, tide_under
from surgemax.hazard.floods.known import OWN_ZERO, KnownFlood
from surgemax.hazard.floods.threshold import DOUBTFUL, check_complete, shortfall
from surgemax.quality.screening.cut_off import broke_off


@dataclass(frozen=True)
class Placed:
    """A flood in the fitted quantity, and how it stands to the record."""

    flood: KnownFlood
    year: int
    low: float
    high: float
    recorded: float | None  # the gauge's own reading, if the maxima already allow for it
    same_storm: bool  # as gave its year's recorded maximum
    resolves: bool  # that storm was cut off, and this is the peak that the gauge missed

    @property
    def missed(self) -> bool:
        """Whether it is news to the record."""
        return self.recorded is None


def place(
    flood: KnownFlood, maxima: pd.DataFrame, gauge: Gauge, quantity: str, first_month: int
) -> Placed:
    """Convert a flood to the `quantity`, and find what the gauge saw of it."""
    time = moment(flood)
    year = int(block_years(np.asarray(time), first_month))
    own = maxima[maxima["year"] == year]
    recorded = recorded_level(flood, gauge)
    if own.empty:  # a sliver of a year is left out of the maxima, readings and all
        recorded = None
    is_near = np.abs(own["time"].to_numpy() - time) <= EVENT_SEPARATION
    same_storm = flood.date_known and bool(is_near.any())
    resolves = same_storm and recorded is None and bool(broke_off(own).any())
    mean, (least, most) = gauge.mean_level(time), tide_under(flood, gauge, quantity)
    low, high = flood.low - mean - most, flood.high - mean - least
    return Placed(flood, year, low, high, recorded, same_storm, resolves)


def first_year(placed: Sequence[Placed], since: int | None, maxima: pd.DataFrame) -> int:
    """The first year for which the list is complete."""
    missed = [p for p in placed if p.missed]
    if since is None:
        return min([int(maxima["year"].min()), *(p.year for p in missed)])
    for early in (p.flood for p in missed if p.flood.time.year < since and not p.resolves):
        raise SurgemaxError(
            f"{named(early)} is before `floods_complete.since` ({since}). A flood counts only "
            f"with the quiet years around it: set `since` to {early.time.year} or earlier, with "
            "an `above` that holds for all that time, or leave this flood out.",
            code="flood_before_since",
        )
    return min([since, *(p.year for p in missed if p.flood.time.year >= since)])


def settle_above(
    placed: Sequence[Placed], above: float | None, unseen: pd.Series, gauge: Gauge
) -> tuple[float | None, list[str]]:
    """The threshold and notes on it. By default the lowest flood that the record allows for one."""
    missed = [p for p in placed if p.missed]

    def listed(level: float) -> int:
        return len({p.year for p in missed if p.flood.high >= level})

    if above is not None:
        cautions = _check_above(missed, above, gauge)
        return above, cautions + check_complete(
            above, shortfall(above, listed(above), unseen, gauge)
        )
    for level in sorted({p.flood.low for p in missed or placed}):
        if shortfall(level, listed(level), unseen, gauge).chance >= DOUBTFUL:
            assumed = (
                f"`floods_complete.above` is not given, so it is taken from the list: {level:g} m"
                f"{OWN_ZERO}. If an unlisted flood may have passed that, raise it or list it."
            )
            return level, [Message(assumed, Weight.REMARK, code="floods_above_assumed")]
    doubt = (
        "The gauge saw the listed levels passed so often that the list cannot hold every such "
        "flood in the unseen time. List the others, or set `floods_complete.since` later."
    )
    return None, [Message(doubt, Weight.REVIEW, code="floods_incomplete")]


def _check_above(missed: Sequence[Placed], above: float, gauge: Gauge) -> list[str]:
    for low in (p.flood for p in missed if p.flood.high < above and not p.resolves):
        raise SurgemaxError(
            f"{named(low)} is below `floods_complete.above` ({above:g} m), the level from which "
            f"floods are listed. Lower `above` to {low.low:g} if the list is complete down to "
            "that, or leave this flood out. Both are in metres on the record's datum.",
            code="flood_below_above",
        )
    high_water = gauge.curve.as_read(gauge.curve.years).min() + gauge.higher_high_water
    if above < high_water:
        raise SurgemaxError(
            f"`floods_complete.above` ({above:g} m) is below ordinary high tides, which reach "
            f"{high_water:.2f} m. Give a water level in metres on the record's datum, not a surge.",
            code="floods_above_too_low",
        )
    if missed or above - high_water < 3 * gauge.highest:
        return []
    doubt = (
        f"`floods_complete.above` ({above:g} m) is so far above anything recorded that it tells "
        "the fit little. Check that it is in metres on the record's datum."
    )
    return [Message(doubt, Weight.REVIEW, code="floods_above_too_high")]
