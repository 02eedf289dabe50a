"""Catch a flood in the wrong unit, on the wrong datum or at the wrong time."""

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.lengths import UNIT_NAMES
from surgemax.common.messages import Message, Weight
from surgemax.hazard.floods.gauge import ZONE_HOURS, Gauge, hours_around, hours_of_year, moment
from surgemax.hazard.floods.known import OWN_ZERO, KnownFlood
from surgemax.records.gauges.options import METRES_PER_UNIT

# Heights above mean higher high water. The greatest storm tides on record reach about 9 m.
NEVER_METRES = 10.0
SELDOM_METRES = ((5.0, 3), (3.0, 8))  # both so high and so many times the record's highest
MARK_ERROR = 0.3  # metres by which a flood mark may differ from an hourly reading...
SHARP_PEAK = 0.25  # ...or this share of the height above high water, if the mark is the higher
SAME_PEAK = 0.1  # metres
BRIEF_HOURS = 2
FASTEST_RISE = 1.5  # metres an hour
REMEDY = "Give the level in metres on the record's datum"


def check_height(flood: KnownFlood, gauge: Gauge) -> list[str]:
    """Refuse a level that no flood here could have. Returns cautions about one that is doubtful."""
    high_water = gauge.mean_level(moment(flood)) + gauge.higher_high_water
    if (flood.low if np.isinf(flood.high) else flood.high) < high_water:
        raise SurgemaxError(
            f"{named(flood)} is below ordinary high tides, which reached {high_water:.2f} m on "
            f"this record's datum. It may be a surge, or on another datum. {REMEDY}.",
            code="flood_too_low",
        )
    given = flood.high if flood.at_most else flood.low
    highest, excess = gauge.highest, given - high_water
    limit = min(NEVER_METRES, *(max(floor, times * highest) for floor, times in SELDOM_METRES))
    in_metres = {unit: METRES_PER_UNIT[unit] * given for unit in ("ft", "cm", "mm")}
    as_feet = in_metres["ft"] - high_water
    # A level that would also be a flood if it were feet is doubted sooner.
    usual = (1.5 if as_feet > highest / 3 else 3) * highest
    if flood.confirmed or excess <= min(limit, usual):
        return []
    doubt = (
        f"{named(flood)} is {excess:.1f} m above ordinary high tides, where the gauge never saw "
        f"more than {highest:.1f} m."
    )
    doubt += "".join(
        f" If it is in {UNIT_NAMES[unit]}, write {level:.2f}."
        for unit, level in in_metres.items()
        if 0 < level - high_water <= NEVER_METRES
    )
    if excess > limit and not flood.at_most:  # a loose upper limit is still true
        raise SurgemaxError(
            f"{doubt} {REMEDY}; if it is right, add `confirmed: true` to it.", code="flood_too_high"
        )
    remedy = f"Check that it is in metres{OWN_ZERO}, without waves; then add `confirmed: true`."
    return [Message(f"{doubt} {remedy}", Weight.REVIEW, code="flood_height_doubtful")]


def recorded_level(flood: KnownFlood, gauge: Gauge) -> float | None:
    """The gauge's own reading of the flood, or None if it missed the peak.

    Refuses a flood that the readings around it rule out.
    """
    if not flood.date_known:
        return _recorded_in_year(flood, gauge)
    time = moment(flood)
    # An hour may be a little off, and a date may be local.
    sure, reach = (1, 3) if flood.hour_known else (12, 12 + ZONE_HOURS)
    mean = gauge.mean_level(time)
    levels = gauge.heights_at(hours_around(time, reach)) + mean
    unseen, core = np.isnan(levels), slice(reach - sure, reach + sure + 1)
    if unseen[core].all():
        return None
    top = int(np.nanargmax(levels))
    peak = float(levels[top])
    if flood.high < np.nanmax(levels[core]) - MARK_ERROR:
        raise _far_from_gauge(flood, peak)
    hidden = int(unseen[core].sum() if flood.hour_known else unseen.sum())
    slack = MARK_ERROR + SHARP_PEAK * max(peak - mean - gauge.higher_high_water, 0)
    brief = unseen.sum() <= BRIEF_HOURS and not unseen[[0, -1]].any()
    if (brief or not hidden) and flood.low > peak + slack + FASTEST_RISE * hidden:
        raise _far_from_gauge(flood, peak)
    crest_seen = brief or not unseen[max(top - 1, 0) : top + 2].any()
    return peak if not hidden or (crest_seen and flood.high <= peak + SAME_PEAK) else None


def _recorded_in_year(flood: KnownFlood, gauge: Gauge) -> float | None:
    """With no date, the flood is taken for the year's highest reading if it agrees with that."""
    mean = gauge.mean_level(moment(flood))
    levels = gauge.heights_at(hours_of_year(flood)) + mean
    if (unseen := np.isnan(levels)).all():
        return None
    peak = float(np.nanmax(levels))
    if unseen.sum() > BRIEF_HOURS:
        return peak if peak - MARK_ERROR <= flood.low <= flood.high <= peak + SAME_PEAK else None
    slack = MARK_ERROR + SHARP_PEAK * max(peak - mean - gauge.higher_high_water, 0)
    if flood.low > peak + slack + FASTEST_RISE * unseen.sum():
        raise _far_from_gauge(flood, peak)
    return peak


def named(flood: KnownFlood) -> str:
    """How a message about one flood starts."""
    return f"`floods`: the flood of {flood.when} ({flood.stated})"


def _far_from_gauge(flood: KnownFlood, peak: float) -> SurgemaxError:
    in_feet = abs(METRES_PER_UNIT["ft"] * flood.low - peak) < MARK_ERROR and flood.low > peak
    return SurgemaxError(
        f"{named(flood)} is far from the {peak:.2f} m that the gauge recorded then"
        f"{', and looks like feet' * in_feet}. {REMEDY} and the time in UTC, or only the date. If "
        "the gauge was wrong, put that period in `exclude`.",
        code="flood_unlike_gauge",
    )
