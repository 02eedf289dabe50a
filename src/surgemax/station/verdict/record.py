"""Checks that the record is what it seems: observed sea level, upright, on one clock and site."""

import numpy as np

from surgemax.common.messages import Concerns, Message, Weight
from surgemax.quality.changes import find_change_in_peaks, find_change_in_tide, find_closures
from surgemax.quality.periods import within
from surgemax.quality.polarity import asymmetry, fortnightly_sign
from surgemax.quality.slow_level import daily_and_slow
from surgemax.quality.summer_time import find_summer_time
from surgemax.quality.weather import still_years
from surgemax.station.verdict.case import Case, Findings
from surgemax.tides.surge import residual_surge

# The lowest surges over the highest. Real gauges are mostly under 1.
SURELY_INVERTED, PERHAPS_INVERTED, UPRIGHT = 1.4, 1.25, 0.75
SURE_SCORE = 3
MOSTLY_SLOW = 0.5  # of the greatest quarter of the annual maxima
SLOW_MATTERS = 0.25  # metres


def _weather(case: Case) -> Findings:
    still = still_years(case.answer.screened.hourly)
    if still.mean() > 0.5:
        yield Message(
            "The record shows next to no weather, so it looks like tide predictions. Give the "
            "observed levels, and check `level_column` and `units`.",
            Weight.UNUSABLE,
        )
    elif still.any():
        yield Message(
            f"There is next to no weather in {', '.join(map(str, still.index[still]))}, as if tide "
            "predictions stood in for observations. If so, `exclude` that time.",
            Weight.REVIEW,
        )


def _summer_time(case: Case) -> Findings:
    if found := find_summer_time(case.record.tide.hourly, case.record.tide.harmonics):
        yield Message(
            f"The times seem to follow daylight saving: in {len(found.years)} years from "
            f"{found.years[0]} to {found.years[-1]} the tide is {abs(found.hours):.1f} h "
            f"{'later' if found.hours > 0 else 'earlier'} in June to August than around New Year, "
            "which makes false surges. Set `timezone` to the zone's name, such as Europe/Berlin, "
            "with `overrule: timezone` if the file states another. If you gave such a name, give "
            "the fixed offset instead.",
            Weight.REVIEW,
        )


def _nature_of_surge(case: Case) -> Findings:
    screened = case.answer.screened
    surge = residual_surge(screened.hourly)["surge"].to_numpy()
    daily, slow = daily_and_slow(surge)
    yield from _upside_down(case, surge - slow, daily)
    yield from _lasting_change(case, surge - slow)
    greatest = screened.maxima.nlargest(max(len(screened.maxima) // 4, 5), "maximum")
    under = slow[screened.hourly["time"].searchsorted(greatest["time"])]
    if (share := np.median(under / greatest["maximum"])) > MOSTLY_SLOW:
        yield Message(
            f"Most of the surge is slow change of level, not storms: {share:.0%} of the greatest "
            f"maxima, or {np.median(under):.2f} m, lasts a month or more. Design to the "
            "still-water level, and do not add this surge to a high season or a river's flood.",
            Weight.REVIEW if np.median(under) > SLOW_MATTERS else Weight.REMARK,
            Concerns.SURGE,
        )


def _upside_down(case: Case, fast: np.ndarray, daily: np.ndarray) -> Findings:
    storms = asymmetry(fast)
    tide = fortnightly_sign(case.answer.screened.harmonics, case.latitude, daily)
    surely = storms.ratio >= SURELY_INVERTED and storms.score >= SURE_SCORE
    perhaps = storms.ratio >= PERHAPS_INVERTED
    signs = [f"its troughs are {storms.ratio:.1f} times its peaks"] * perhaps
    signs += ["its fortnightly tide is high when it should be low"] * (tide < 0)
    if signs and tide <= 0 and storms.ratio > UPRIGHT:
        sure = surely or (tide < 0 and storms.ratio > 1)
        yield Message(
            f"The record {'is' if sure else 'may be'} upside down: {', and '.join(signs)}. If it "
            "is a distance down to the water, subtract it from the sensor's height.",
            Weight.UNUSABLE if sure else Weight.REVIEW,
        )


def _lasting_change(case: Case, fast: np.ndarray) -> Findings:
    screened, as_read = case.answer.screened, case.record.tide.hourly["level"].to_numpy()
    times, level, mean, tide = (
        screened.hourly[name].to_numpy() for name in ("time", "level", "mean_level", "tide")
    )
    years = screened.hourly["time"].dt.year.to_numpy()
    # A closed barrier looks like a dip or a lost tide, which the screening removes.
    found = screened.findings
    low = within(times, found[found["kind"] != "datum"]) & (as_read < mean + tide)
    if change := find_closures(years, np.where(low, as_read, level) - mean, tide):
        what = f"{change.after:.0%} of the highest tides are cut short, as behind a barrier"
    elif change := find_change_in_tide(years, as_read - mean, tide):
        what = f"the tide is {change.after / change.before:.0%} of its earlier size"
    elif change := (find_change_in_peaks(years, level - mean) or find_change_in_peaks(years, fast)):
        what = (
            f"its highest peaks come {change.after:.1f} times a year, against {change.before:.1f} "
            "before"
        )
    else:
        return
    yield Message(
        f"The record changes its nature: from about {change.year} {what}. One fit cannot describe "
        "both parts, so set `years` to the one that matches your site.",
        Weight.REVIEW,
    )


CHECKS = (_weather, _summer_time, _nature_of_surge)
