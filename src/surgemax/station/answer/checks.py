"""Whether the two fits suit the gauge's own maxima, and how far each doubt could move them."""

from dataclasses import dataclass

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.seeds import generator
from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.evidence import Evidence, evidence_of
from surgemax.extremes.bayesian.fit_check import CAUTION_LEVEL, FitCheck, check_fit
from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.hazard.water.levels import water_maxima
from surgemax.quality.periods import within, without_periods
from surgemax.station.answer.headline import Headline
from surgemax.station.answer.neighbours import with_missed_storms
from surgemax.station.answer.posterior import Posterior, refit
from surgemax.station.answer.screened import Screened
from surgemax.station.answer.water import NoWater, StillWater
from surgemax.station.result import Result


@dataclass(frozen=True)
class Moves:
    """Metres by which a graded level moves if a doubt is taken the other way. None is unknown."""

    surge_on_upper_half: float | None = None  # of its maxima, if the GEV suits them poorly
    water_on_upper_half: float | None = None
    water_without_doubtful: float | None = 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class FitChecks(Result):
    """One check for each level."""

    STAGE = "checks"
    surge: FitCheck
    water: FitCheck | None = None
    moves: Moves = Moves()


def check_fits(
    screened: Screened, headline: Headline, water: StillWater | NoWater, settings: Keywords
) -> FitChecks:
    """Each refits a thousand samples, so the levels do not wait for this."""
    seed, period = settings.seed, settings.graded_period
    surge = check_fit(screened.maxima, headline.posterior.gauge_only, generator(seed, "fit check"))
    surge_move = _on_upper_half(surge, headline.posterior, period)
    if isinstance(water, NoWater):
        return FitChecks(surge=surge, moves=Moves(surge_move))
    check = check_fit(water.maxima, water.posterior.gauge_only, generator(seed, "water fit check"))
    water_move = _on_upper_half(check, water.posterior, period)
    moves = Moves(surge_move, water_move, _without_doubtful(screened, water, settings))
    return FitChecks(surge=surge, water=check, moves=moves)


def _on_upper_half(check: FitCheck, posterior: Posterior, period: int) -> float | None:
    """Of the lesser maxima, the refit knows only that they were lesser."""
    if check.p_value is None or (check.p_value > CAUTION_LEVEL and not check.beyond):
        return None
    rows = posterior.record.evidence
    middle = np.median(rows.high[np.isfinite(rows.low)])
    lesser = rows.high < middle
    upper = Evidence(np.where(lesser, -np.inf, rows.low), np.maximum(rows.high, middle), rows.share)
    try:
        return _move(posterior.fit, upper, period)
    except SurgemaxError:
        return None


def _without_doubtful(screened: Screened, water: StillWater, settings: Keywords) -> float | None:
    doubtful = screened.findings[screened.findings["action"] == "doubtful"]
    if not within(water.maxima["time"].to_numpy(), doubtful).any():
        return 0.0
    blocks, period = settings.blocks, settings.graded_period
    try:
        hourly = without_periods(water.hourly, doubtful)
        stormy = water.maxima.loc[water.maxima["missed_cyclone"], "year"].tolist()
        maxima = with_missed_storms(water_maxima(hourly, **dict(blocks)), stormy)
        rows = evidence_of(*(maxima[name] for name in ("maximum", "observed", "size", "cut_off")))
        return _move(water.posterior.gauge_only, rows, period)
    except SurgemaxError:
        return None


def _move(fit: BayesFit, evidence: Evidence, period: int) -> float:
    return float(refit(fit, evidence).return_level(period) - fit.return_level(period))
