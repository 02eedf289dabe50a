"""Checks on the still-water level. Its stage has already judged the datum and the mean level."""

from surgemax.common.messages import Concerns, Message, Weight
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


def _floods_above(case: Case) -> Findings:
    """Rarer floods than the design period do happen, but whoever signs should know of them."""
    if water := case.water:
        floods, predictive = water.posterior.record.table, case.row(water.levels)["predictive"]
        again = floods["low"] + water.mean_level + water.rise
        if count := (again > predictive).sum():
            yield Message(
                f"{'A known flood' if count == 1 else f'{count} known floods'} would pass the "
                f"{case.period}-year predictive level of {predictive:.2f} m. That of "
                f"{floods.at[again.idxmax(), 'time']:%Y} would reach {again.max():.2f} m at the "
                "same mean level. To withstand it, choose a longer `design.period`.",
                Weight.REMARK,
                Concerns.WATER,
                code="flood_above_level",
            )


CHECKS = (_interval, _storms, _fit, _against_surge, _floods_above)
