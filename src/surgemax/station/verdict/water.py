"""Checks on the still-water level. Its stage has already judged the datum and the mean level."""

from surgemax.common.messages import Concerns, Message, Weight
from surgemax.station.verdict.case import Case, Findings
from surgemax.station.verdict.surge import WIDE_INTERVAL, WIDEST_INTERVAL, cut_off_storms, misfit


def _interval(case: Case) -> Findings:
    water = case.answer.water
    top = water.levels.iloc[-1]
    # Heights above ordinary high tides, so that neither the datum nor the tide's range counts.
    level, high = top[["level", "high"]] - water.mean_higher_high_water - water.rise
    if high > WIDE_INTERVAL * level:
        yield Message(
            f"The record hardly bounds the {top['period']:.0f}-year still water: it may be as high "
            f"as {top['high']:.2f} m. Any known `floods` would narrow it.",
            Weight.UNUSABLE if high > WIDEST_INTERVAL * level else Weight.REVIEW,
            Concerns.WATER,
            code="wide_interval",
        )


def _storms(case: Case) -> Findings:
    water = case.answer.water
    yield from cut_off_storms(water.maxima, water.posterior, Concerns.WATER)


def _fit(case: Case) -> Findings:
    if case.water_check:
        yield from misfit(case.water_check, case.answer.water.posterior, Concerns.WATER)


CHECKS = (_interval, _storms, _fit)
