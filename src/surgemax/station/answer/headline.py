"""The `bayes` levels of the screened surge, and what they would be on other readings of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.posterior import fit_posterior
from surgemax.extremes.bayesian.priors import ShapePrior, coast
from surgemax.hazard.cyclones.missed import with_lower_bounds
from surgemax.quality.periods import without_periods
from surgemax.quality.screening.cut_off import broke_off
from surgemax.station.answer.posterior import (
    Posterior,
    check_floods_against_source,
    fit_station,
    flooded,
)
from surgemax.station.answer.screened import Screened, bounded_maxima
from surgemax.station.as_read.maxima import Maxima
from surgemax.station.as_read.source import Source, position
from surgemax.station.as_read.tide import Tide
from surgemax.station.result import Result, as_written, stored, unstored


@dataclass(frozen=True, kw_only=True, eq=False)
class Headline(Result):
    """`levels` is laid out as recommended.csv. The parameters are posterior medians."""

    STAGE = "headline"
    floods: pd.DataFrame = stored("floods.csv")
    levels: pd.DataFrame = stored("bayes_levels.csv")
    posterior: Posterior = unstored()
    location: float
    scale: float
    shape: float
    prior: ShapePrior
    coast: str  # the kind that sets the default prior
    unseen_years: float


def fit_headline(
    source: Source, tide: Tide, maxima: Maxima, screened: Screened, settings: Keywords
) -> Headline:
    """`tide` and `maxima` are those of the record as read."""
    periods = settings.return_periods
    prior = settings.prior.for_surge(*position(source, settings))
    posterior = fit_station(screened.maxima, settings.surge, prior, screened, settings)
    check_floods_against_source(posterior.record, source, settings)
    fit, notes = posterior.fit, list(posterior.record.notes)
    level, (low, high) = fit.return_level(periods), fit.interval(periods)

    def level_of(other: pd.DataFrame, label: str) -> np.ndarray:
        other = with_lower_bounds(other, screened.missed_years)
        if other.equals(screened.maxima):
            return level
        try:
            evidence = flooded(other, settings.surge, screened, settings).evidence
            return fit_posterior(evidence, prior).return_level(periods)
        except SurgemaxError as error:
            text = f"There is no level for the record {label}: {error}"
            notes.append(Message(text, Weight.REVIEW, Concerns.SURGE, "no_other_reading"))
            return np.full(len(periods), np.nan)

    levels = pd.DataFrame(
        {
            "estimator": "bayes",
            "period": periods,
            "level": level,
            "low": low,
            "high": high,
            "interval": "credible",
            "bootstrap_failed": np.nan,
            "predictive": fit.predictive_level(periods),
            "unscreened": level_of(bounded_maxima(tide.hourly, settings)[1], "as read"),
            "without_doubtful": level_of(
                _without_doubtful(screened, settings), "without its doubtful values"
            ),
            **{name: other.return_level(periods) for name, other in posterior.without.items()},
        }
    )
    return Headline(
        floods=posterior.record.table,
        levels=as_written(levels),
        posterior=posterior,
        location=fit.location,
        scale=fit.scale,
        shape=fit.shape,
        prior=prior,
        coast=coast(*position(source, settings)),
        unseen_years=posterior.record.unseen_years,
        notes=notes,
    )


def _without_doubtful(screened: Screened, settings: Keywords) -> pd.DataFrame:
    doubtful = screened.findings[screened.findings["action"] == "doubtful"]
    if doubtful.empty:
        return screened.maxima.assign(cut_off=broke_off(screened.maxima))
    return bounded_maxima(without_periods(screened.hourly, doubtful), settings)[1]
