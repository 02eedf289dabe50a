"""The `bayes` levels of the screened surge, and what they would be on other readings of it."""

from dataclasses import astuple, dataclass

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.priors import ShapePrior, WeatherPrior, coast
from surgemax.hazard.weather.season import season_warning
from surgemax.quality.periods import without_periods
from surgemax.station.answer.neighbours import Neighbours
from surgemax.station.answer.posterior import (
    Posterior,
    Priors,
    check_floods_against_source,
    fit_station,
    flooded,
    is_long_extrapolation,
    observed_years,
    refit,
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
    weather: WeatherPrior | None = None  # for a short record


def fit_headline(
    source: Source,
    tide: Tide,
    maxima: Maxima,
    screened: Screened,
    settings: Keywords,
    neighbours: Neighbours | None = None,
) -> Headline:
    """`tide` and `maxima` are those of the record as read."""
    periods, place, measure = settings.return_periods, position(source, settings), settings.surge
    priors = Priors(place, measure, screened, settings.prior)
    posterior = fit_station(screened.maxima, measure, priors, screened, settings, neighbours)
    check_floods_against_source(posterior.record, source, settings)
    fit, notes = posterior.fit, [*posterior.record.notes, *priors.notes]
    level, (low, high) = fit.return_level(periods), fit.interval(periods)

    years = observed_years(screened.maxima) + posterior.record.unseen_years
    if fit.weather and (unseen := season_warning(screened.hourly, *place)):
        notes.append(unseen)

    alone = priors.given([])[1]
    if alone and fit.weather and (move := round(fit.weather.level - alone.level, 2)):
        text = (
            f"By the neighbours, these years were {'calmer' if move > 0 else 'stormier'} than "
            f"usual. The prior on a twice-yearly surge moves by {move:+.2f} m."
        )
        notes.append(Message(text, concerns=Concerns.SURGE, code="years_unusual"))

    def level_of(other: pd.DataFrame, label: str) -> np.ndarray:
        try:
            rows = flooded(other, measure, screened, settings, neighbours).evidence
            if np.array_equal(astuple(rows), astuple(posterior.record.evidence)):
                return level
            return refit(fit, rows).return_level(periods)
        except SurgemaxError as error:
            text = f"There is no level for the record {label}: {error} Look at the screening."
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
            "long_extrapolation": is_long_extrapolation(periods, years),
        }
    )
    return Headline(
        floods=posterior.record.table,
        levels=as_written(levels),
        posterior=posterior,
        location=fit.location,
        scale=fit.scale,
        shape=fit.shape,
        prior=fit.prior,
        weather=fit.weather,
        coast=coast(*place),
        unseen_years=posterior.record.unseen_years,
        notes=notes,
    )


def _without_doubtful(screened: Screened, settings: Keywords) -> pd.DataFrame:
    doubtful = screened.findings[screened.findings["action"] == "doubtful"]
    if doubtful.empty:
        return screened.maxima
    return bounded_maxima(without_periods(screened.hourly, doubtful), settings)[1]
