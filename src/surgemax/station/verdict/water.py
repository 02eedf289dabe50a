"""Checks on the still-water level. Its stage has already judged the datum and the mean level."""

from surgemax.common.messages import Concerns
from surgemax.hazard.water.contradiction import contradictions
from surgemax.station.verdict.case import Case, Findings
from surgemax.station.verdict.surge import cut_off_storms, misfit, wide_interval


def _interval(case: Case) -> Findings:
    if water := case.water:
        # Heights above ordinary high tides, so that neither the datum nor the tide's range counts.
        tides = water.mean_higher_high_water + water.rise
        yield from wide_interval(case, case.row(water.levels), tides, Concerns.WATER)


def _storms(case: Case) -> Findings:
    if water := case.water:
        yield from cut_off_storms(water.maxima, water.posterior, Concerns.WATER)


def _fit(case: Case) -> Findings:
    if case.water and case.water_check:
        matters = case.matters(case.moves.water_on_upper_half, Concerns.WATER)
        yield from misfit(case.water_check, case.water.posterior, Concerns.WATER, matters)


def _against_surge(case: Case) -> Findings:
    if water := case.water:
        surges, tide = case.answer.headline.levels, water.hourly["tide"].to_numpy()
        heights = water.levels["level"] - water.mean_level - water.rise
        yield from contradictions(surges["period"], surges["level"], heights, tide, case.period)


CHECKS = (_interval, _storms, _fit, _against_surge)
