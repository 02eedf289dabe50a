"""Checks that the record is what it seems: observed sea level, upright, on one clock and site."""

import numpy as np
import pandas as pd

from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.cyclones.missed import STORM_FORCE, reach, short_name, unlisted
from surgemax.hazard.floods.lookup import floods_line
from surgemax.quality.changes import find_change_in_peaks, find_change_in_tide, find_closures
from surgemax.quality.contents import has_tide, seems_to_hold
from surgemax.quality.periods import within
from surgemax.quality.polarity import asymmetry, fortnightly_sign
from surgemax.quality.screening.cut_off import broke_off
from surgemax.quality.slow_level import daily_and_slow
from surgemax.quality.summer_time import find_summer_time
from surgemax.quality.weather import still_years
from surgemax.station.as_read.tide import MOSTLY_TIDE
from surgemax.station.verdict.case import Case, Findings
from surgemax.station.verdict.surge import GREATEST_STORMS
from surgemax.tides.surge import residual_surge

# The lowest surges over the highest. Real gauges are mostly under 1.
SURELY_INVERTED, PERHAPS_INVERTED, UPRIGHT = 1.4, 1.25, 0.75
SURE_SCORE = 3
MOSTLY_SLOW = 0.5  # of the greatest quarter of the annual maxima
SLOW_MATTERS = 0.25  # metres
FILLS_MATTER = 0.001  # share of the hours
MOST_NAMED = 3
FILLED_WITH = {"straight_fill": "straight lines", "tide_fill": "the predicted tide"}
NO_SEA = {
    "rainfall": "mostly stands at its lowest value, as rainfall does",
    "flow": "has the range or the sudden peaks of a river's flow",
}


def _all_that_apply(case: Case) -> Findings:
    """What the series holds decides which of the checks mean anything."""
    tide, holds = case.record.tide, case.holds
    seems = seems_to_hold(tide.hourly, tide.harmonics) if holds is None else holds
    if seems in NO_SEA:  # any other finding would be a false cause
        yield Message(
            f"The series does not look like sea level: it has no tide, and {NO_SEA[seems]}. Check "
            "the file and `level_column`. If it is a water level, set `holds: water`.",
            Weight.UNUSABLE,
            code="not_sea_level",
        )
        return
    if seems == "surge" and holds is None:
        yield Message(
            "The series has no tide and a mean near zero, like residuals or a model's surge, which "
            "give no water level. Is it that? Set `holds: surge` if so, and else `holds: water`.",
            Weight.REVIEW,
            code="holds_unset",
        )
    elif (
        holds == "surge" and tide.explained > MOSTLY_TIDE and has_tide(tide.hourly, tide.harmonics)
    ):
        yield Message(
            "`holds: surge` is set, but the series is mostly tide. Set `holds: water`, or choose "
            "the residuals with `level_column`.",
            Weight.REVIEW,
            code="tide_in_surge",
        )
    for check in (_fills, _other_units, _ceiling, _lost_in_storms, _weather):
        yield from check(case)
    if seems == "water":
        yield from _summer_time(case)
    yield from _nature_of_surge(case, tidal=seems == "water")


def _found(case: Case, kind: str) -> pd.DataFrame:
    """The screening's findings of a kind, but for those that `keep` overrules."""
    findings = case.answer.screened.findings
    return findings[(findings["kind"] == kind) & (findings["action"] != "kept")]


def _some(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + f" and {more} more" * (more > 0)


def _floods_on(days: list[pd.Timestamp]) -> str:
    more = len(days) - MOST_NAMED
    return floods_line(days[:MOST_NAMED]) + f"; then {more} more will be named" * (more > 0)


def _fills(case: Case) -> Findings:
    screened = case.answer.screened
    for kind, filling in FILLED_WITH.items():
        if (fills := _found(case, kind)).empty:
            continue
        hours = (fills["end"] - fills["start"]).dt.round("h") // pd.Timedelta(hours=1) + 1
        share = hours.sum() / (screened.hours + screened.hours_filled)
        high = fills["surge"].max() >= screened.maxima["maximum"].quantile(0.25)
        gaps = "One gap seems" if len(fills) == 1 else f"{len(fills):,} gaps seem"
        which = "from" if len(fills) == 1 else "the longest run from"
        total = f"{hours.sum():,} hours" + (f" ({share:.0%})" if share >= 0.01 else "")
        yield Message(
            f"{gaps} to have been filled with {filling}: {total}, {which} "
            f"{fills.at[hours.idxmax(), 'start']:%Y-%m-%d}. Those hours count as missing in the "
            "recommended levels. The screening lists them, and `keep` restores them.",
            Weight.REMARK if high or share >= FILLS_MATTER else Weight.NOTE,
            code=kind,
        )


def _other_units(case: Case) -> Findings:
    if len(found := _found(case, "unit")):
        periods = [f"{row.start:%Y-%m-%d} to {row.end:%Y-%m-%d}" for row in found.itertuples()]
        yield Message(
            f"From {_some(periods)} {found['detail'].iloc[0]}. That time is left out of the "
            "recommended levels. Convert it in the file, or `exclude` it.",
            Weight.REVIEW,
            code="other_unit",
        )


def _ceiling(case: Case) -> Findings:
    if (touches := _found(case, "ceiling")).empty:
        return
    surge, water = (
        maxima[maxima["at_ceiling"]] if len(maxima) else maxima
        for maxima in (case.answer.screened.maxima, case.answer.water.maxima)
    )
    times = pd.concat([surge, water] if len(water) else [surge]).sort_values(
        "maximum", ascending=False
    )
    days = unlisted(times, case.answer.headline.floods["time"].tolist())["time"]
    days = days.dt.floor("D").unique().tolist()
    text = (
        f"The gauge has a ceiling: {len(touches):,} times from {touches['start'].min():%Y} to "
        f"{touches['end'].max():%Y} {touches['detail'].iloc[-1]}. That makes lower bounds of "
        f"{len(water)} of the water level's maxima and {len(surge)} of the surge's."
    )
    if not times["cut_off"].all():
        text += " Too few are left to fit, so the levels are too low. Use another gauge."
        yield Message(text, Weight.UNUSABLE, code="ceiling")
    elif days:
        text += f" Look up the true heights, and add them: {_floods_on(days)}."
        yield Message(text, Weight.REVIEW, code="ceiling")
    else:
        yield Message(text, Weight.REMARK, code="ceiling")


def _lost_in_storms(case: Case) -> Findings:
    """Cut-off maxima that seem modest, which may only be because the gauge failed early."""
    screened = case.answer.screened
    maxima, storms = screened.maxima, screened.cyclones
    lesser = maxima.drop(maxima.nlargest(GREATEST_STORMS, "maximum").index)
    lost = lesser[broke_off(lesser) & np.logical_not(lesser.get("at_ceiling", False))]
    lost = unlisted(lost, case.answer.headline.floods["time"].tolist())
    in_cyclones, others = {}, []
    for time in lost.sort_values("maximum", ascending=False)["time"]:
        periods = reach(storms)
        near = storms[(periods["start"] <= time) & (time <= periods["end"])]
        if near["missed"].any():  # which has its own message
            continue
        if len(near := near[near["wind_kt"] >= STORM_FORCE]):
            in_cyclones[time] = f"{short_name(near['title'].iloc[0])} ({time:%Y-%m-%d})"
        else:
            others.append(f"the storm of {time:%Y-%m-%d}")
    remedy = "so that year's maximum is a lower bound. List the true height"
    if in_cyclones:
        text = f"The record breaks off in {_some(list(in_cyclones.values()))}, {remedy}"
        text += f": {_floods_on(list(in_cyclones))}."
        yield Message(text, Weight.REVIEW, code="lost_in_cyclone")
    if others:
        text = f"The record breaks off in {_some(others)}, {remedy} under `floods`."
        yield Message(text, Weight.REMARK, code="lost_in_storm")


def _weather(case: Case) -> Findings:
    still = still_years(case.answer.screened.hourly)
    if still.mean() > 0.5:
        yield Message(
            "The record shows next to no weather, so it looks like tide predictions. Give the "
            "observed levels, and check `level_column` and `units`.",
            Weight.UNUSABLE,
            code="predictions_only",
        )
    elif still.any():
        yield Message(
            f"There is next to no weather in {', '.join(map(str, still.index[still]))}, as if tide "
            "predictions stood in for observations. If so, `exclude` that time.",
            Weight.REVIEW,
            code="no_weather",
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
            code="daylight_saving",
        )


def _nature_of_surge(case: Case, tidal: bool) -> Findings:
    screened = case.answer.screened
    surge = residual_surge(screened.hourly)["surge"].to_numpy()
    daily, slow = daily_and_slow(surge)
    yield from _upside_down(case, surge - slow, daily, tidal)
    yield from _lasting_change(case, surge - slow, tidal)
    greatest = screened.maxima.nlargest(max(len(screened.maxima) // 4, 5), "maximum")
    under = slow[screened.hourly["time"].searchsorted(greatest["time"])]
    if (share := np.median(under / greatest["maximum"])) > MOSTLY_SLOW:
        matters = bool(np.median(under) > SLOW_MATTERS)
        step = " Then `accept` this." if matters else ""
        yield Message(
            f"Most of the surge is slow change of level, not storms: {share:.0%} of the greatest "
            f"maxima, or {np.median(under):.2f} m, lasts a month or more. Design to the "
            "still-water level, and do not add this surge to a high season or a river's "
            f"flood.{step}",
            Weight.REVIEW if matters else Weight.REMARK,
            Concerns.SURGE,
            code="slow_surge",
        )


def _upside_down(case: Case, fast: np.ndarray, daily: np.ndarray, tidal: bool) -> Findings:
    storms = asymmetry(fast)
    tide = fortnightly_sign(case.answer.screened.harmonics, case.latitude, daily) if tidal else 0
    surely = storms.ratio >= SURELY_INVERTED and storms.score >= SURE_SCORE
    perhaps = storms.ratio >= PERHAPS_INVERTED
    signs = [f"its troughs are {storms.ratio:.1f} times its peaks"] * perhaps
    signs += ["its fortnightly tide is high when it should be low"] * (tide < 0)
    if signs and tide <= 0 and storms.ratio > UPRIGHT:
        sure = surely or (tide < 0 and storms.ratio > 1)
        step = "" if sure else " If not, `accept` this."
        yield Message(
            f"The record {'is' if sure else 'may be'} upside down: {', and '.join(signs)}. If it "
            f"is a distance down to the water, subtract it from the sensor's height.{step}",
            Weight.UNUSABLE if sure else Weight.REVIEW,
            code="upside_down",
        )


def _lasting_change(case: Case, fast: np.ndarray, tidal: bool) -> Findings:
    screened, as_read = case.answer.screened, case.record.tide.hourly["level"].to_numpy()
    times, level, mean, tide = (
        screened.hourly[name].to_numpy() for name in ("time", "level", "mean_level", "tide")
    )
    years = screened.hourly["time"].dt.year.to_numpy()
    # A closed barrier looks like a dip or a lost tide, which the screening removes.
    found = screened.findings
    false = found["kind"].isin([*FILLED_WITH, "unit", "ceiling"]) & (found["action"] != "kept")
    as_read, level = np.where(within(times, found[false]), np.nan, [as_read, level])
    low = within(times, found[found["kind"] != "datum"]) & (as_read < mean + tide)
    if tidal and (change := find_closures(years, np.where(low, as_read, level) - mean, tide)):
        what = f"{change.after:.0%} of the highest tides are cut short, as behind a barrier"
    elif tidal and (change := find_change_in_tide(years, as_read - mean, tide)):
        what = f"the tide is {change.after / change.before:.0%} of its earlier size"
    elif "clipped" in screened.hourly:  # a ceiling that came or went changes the peaks too
        return
    elif change := (find_change_in_peaks(years, level - mean) or find_change_in_peaks(years, fast)):
        what = (
            f"its highest peaks come {change.after:.1f} times a year, against {change.before:.1f} "
            "before"
        )
    else:
        return
    yield Message(
        f"The record changes its nature: from about {change.year} {what}. One fit cannot describe "
        "both parts, so keep the one that matches your site, which is usually the later: "
        f"`years: [{change.year}, {years[-1]}]`.",
        Weight.REVIEW,
        code="changes_nature",
    )


CHECKS = (_all_that_apply,)
