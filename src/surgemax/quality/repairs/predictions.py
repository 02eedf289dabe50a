"""Gaps filled with the predicted tide: days on end with no weather in them.

Another program's tide leaves a surge of a few centimetres, but only at the tide's own periods and
about a steady level. The real sea also moves from day to day, and ripples from hour to hour.
"""

import numpy as np
from scipy.ndimage import maximum_filter1d, uniform_filter1d

from surgemax.quality.missingness.outages import find_outages
from surgemax.quality.repairs.rounding import rounding
from surgemax.quality.screening.finding import Finding, runs

DAY, LUNAR_DAY, HALF_DAY = 24, 25, 12  # hours
REACH = DAY + HALF_DAY  # of the measure of weather, either way
RIPPLE_ORDER, RIPPLE_GAIN = 8, 113.4  # differences this high pass hardly any overtide
# Metres. Unlike fortnightly tides stay under the first, and rounding under its share of a step.
STILL, STILL_SHARE_OF_STEP = 0.0012, 0.075
SMOOTH = 0.0045  # ripples, when rounded to the centimetre
GLASSY, GLASSY_DRIFT = 0.0015, 0.003  # ripples when rounded to the millimetre; and in half a day
RARELY_GLASSY, WINDY = 0.002, 0.005  # of the other hours; and their usual weather, m
# Hours of stillness: about twice what real seas show, which is more the less weather they have.
STILL_HOURS, STILL_HOURS_IF_CALM = 45, 450
STILL_SHARE_IF_WINDY, WINDY_HOURS = 0.25, 240  # of the usual weather
RARITY_POWER, FEWEST_HOURS = 0.15, 12  # stillness counts for more with a smoothness that is rare
MAX_TIDE_ERROR, MAX_TIDE_ERROR_SHARE = 0.03, 0.3  # m, and of the tide; with more, the gauge is dead
EDGE_HOURS, EDGE_HOURS_IF_GAPS = 2 * DAY, 10 * DAY
EDGE_MARGIN, EDGE_SHARE = 0.01, 0.25  # m, and of the range
LEAST_TIDE = 0.002  # m an hour; nobody predicts a lake's tide, and a lake can lie still for weeks
SAMPLE = 7  # hours between those that give the record's usual values


def find_tide_fills(level: np.ndarray, tide: np.ndarray) -> list[Finding]:
    """Stretches that are stiller, for longer, than this sea ever is."""
    surge, filled = level - tide, np.zeros(len(level), bool)
    if len(surge) <= 2 * REACH or np.diff(tide).std() < LEAST_TIDE:
        return []
    for core in runs(_too_still(surge, rounding(level, 2 * DAY))):
        rows = slice(max(core.start - HALF_DAY, 0), core.stop + HALF_DAY)
        if surge[rows].std() <= MAX_TIDE_ERROR + MAX_TIDE_ERROR_SHARE * tide[rows].std():
            before = _hours_alike(surge[: rows.stop][::-1], rows.stop - rows.start)
            after = _hours_alike(surge[rows.start :], rows.stop - rows.start)
            filled[rows.start - before : rows.stop + after] = True
    what = "hours have no weather, as if a gap was filled with the predicted tide"
    return [
        Finding(
            rows.start, rows.stop - 1, "tide_fill", "removed", f"{rows.stop - rows.start} {what}"
        )
        for rows in runs(filled & np.isfinite(surge))
    ]


def _too_still(surge: np.ndarray, step: np.ndarray) -> np.ndarray:
    missing = np.isnan(surge)
    surge = np.where(missing, 0, surge - surge[missing.argmin()]).astype(np.float32)
    daily = uniform_filter1d(surge, LUNAR_DAY)
    slow = uniform_filter1d(daily, DAY)
    weather = np.abs(slow - (np.roll(slow, HALF_DAY) + np.roll(slow, -HALF_DAY)) / 2)
    ripple = np.pad(np.diff(surge, RIPPLE_ORDER) / RIPPLE_GAIN, RIPPLE_ORDER // 2)
    ripple = uniform_filter1d(ripple**2, LUNAR_DAY)
    judged = _clear_of(missing, REACH)
    # The record's usual ways are taken from hours that surely have weather.
    moving = SAMPLE * np.flatnonzero((judged & (weather > STILL))[::SAMPLE])
    usual = np.median(weather[moving]) if len(moving) else STILL
    limit = np.maximum(STILL, STILL_SHARE_OF_STEP * step)
    still, hours = judged & (weather < limit), STILL_HOURS + STILL_HOURS_IF_CALM / usual * limit
    smooth, glassy = ripple < SMOOTH**2, ripple < GLASSY**2
    rarity = (smooth[moving].sum() + 1) / (len(moving) + 1)
    found = _lasting(still, hours) | _lasting(still & smooth, hours, rarity**RARITY_POWER)
    if STILL_SHARE_IF_WINDY * usual > STILL:  # such weather also blurs the fortnightly tides' fit
        found |= _lasting(judged & (weather < STILL_SHARE_IF_WINDY * usual), WINDY_HOURS)
    if usual >= WINDY and glassy[moving].sum() < RARELY_GLASSY * len(moving):
        drift = np.abs(np.roll(daily, HALF_DAY // 2) - np.roll(daily, -HALF_DAY // 2))
        found |= _lasting(glassy & (drift < GLASSY_DRIFT) & _clear_of(missing, DAY), FEWEST_HOURS)
    return found


def _clear_of(missing: np.ndarray, hours: int) -> np.ndarray:
    return ~maximum_filter1d(missing, 2 * hours + 1, mode="constant", cval=True)


def _lasting(mask: np.ndarray, hours: np.ndarray | int, share: float = 1) -> np.ndarray:
    """The runs of the mask that last that share of the `hours` asked for at their middle."""
    starts, lengths = find_outages(mask)
    asked = share * np.broadcast_to(hours, mask.shape)[starts + lengths // 2]
    enough = lengths >= np.maximum(asked, FEWEST_HOURS)
    lasting = mask.copy()
    lasting[mask] = np.repeat(enough, lengths)
    return lasting


def _hours_alike(surge: np.ndarray, known: int) -> int:
    """For how long after its first `known` hours the surge keeps within their latest range."""
    inside, beyond = surge[:known][-EDGE_HOURS:], surge[known:]
    # Stillness cannot be judged among open gaps, so there likeness has to reach further.
    beyond = beyond[: EDGE_HOURS_IF_GAPS if np.isnan(beyond[:EDGE_HOURS]).any() else EDGE_HOURS]
    margin = EDGE_MARGIN + EDGE_SHARE * np.ptp(inside)  # the tides' difference waxes and wanes
    unlike = (beyond < inside.min() - margin) | (beyond > inside.max() + margin)
    return int(np.append(unlike, True).argmax())
