"""The `bayes` fit to a station's maxima and the other evidence, for surge and water level alike."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, field, replace
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.evidence import Evidence
from surgemax.extremes.bayesian.posterior import BayesFit, fit_posterior
from surgemax.extremes.bayesian.priors import ShapePrior, WeatherPrior
from surgemax.hazard.floods.record import FloodedRecord, add_floods
from surgemax.hazard.floods.threshold import check_years_left_out
from surgemax.hazard.weather.neighbours import lesson_of, moved_by
from surgemax.hazard.weather.prior import weather_prior
from surgemax.station.answer.evidence import Grounds, KnownFloods, grounds_of, pieces_of
from surgemax.station.answer.neighbours import Neighbours, Witness, with_missed_storms
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.source import Source

FARTHEST_EXTRAPOLATION = 6  # times the years observed

Place = tuple[float | None, float | None]
Priors = Callable[[tuple[Witness, ...]], tuple[ShapePrior, WeatherPrior | None]]


@dataclass(frozen=True, eq=False)
class Posterior:
    """The fit, what went into it, and the fit without the known floods."""

    fit: BayesFit
    record: FloodedRecord
    gauge_only: BayesFit
    without: dict[str, BayesFit] = field(default_factory=dict)  # each piece's column; not stored

    @property
    def has_floods(self) -> bool:
        """Whether floods, or a level that none passed, entered the fit."""
        return self.fit is not self.gauge_only


def priors_at(place: Place, quantity: str, screened: Screened, settings: Keywords) -> Priors:
    """The priors of a gauge at this place, given which neighbours are heard."""
    hourly, prior = screened.hourly, settings.prior
    own = weather_prior(hourly, quantity, *place) if prior.weather else None

    @cache
    def priors(witnesses: tuple[Witness, ...]) -> tuple[ShapePrior, WeatherPrior | None]:
        lessons = []
        for other in witnesses if own else ():
            if lesson := lesson_of(other.hourly, other.correlation, hourly, quantity, *place):
                lessons.append(lesson if other.steady else replace(lesson, mean_level=0.0))
        weather = moved_by(own, lessons)
        on_shape = prior.for_water if quantity == "water" else prior.for_surge
        return on_shape(*place, weather), weather

    return priors


def fit_station(
    maxima: pd.DataFrame,
    quantity: str,
    prior: ShapePrior | Priors,
    screened: Screened,
    settings: Keywords,
    neighbours: Neighbours | None = None,
) -> Posterior:
    """Fit maxima of `residual` or `skew` surge, or of `water` above mean level.

    Then fit them again without each piece of evidence that made a difference.
    """
    priors: Priors = (lambda _: (prior, None)) if isinstance(prior, ShapePrior) else prior
    pieces = pieces_of(quantity, screened, settings, neighbours)
    grounds = grounds_of(pieces)
    record = _joined(maxima, quantity, grounds, screened, settings)
    fit, without = fit_posterior(record.evidence, *priors(grounds.witnesses)), {}
    for piece in pieces:
        without[piece.column] = fit
        if (fewer := grounds_of(other for other in pieces if other is not piece)) != grounds:
            rows = _joined(maxima, quantity, fewer, screened, settings).evidence
            same_rows = np.array_equal(astuple(rows), astuple(record.evidence))
            if not same_rows or priors(fewer.witnesses) != (fit.prior, fit.weather):
                without[piece.column] = fit_posterior(rows, *priors(fewer.witnesses))
    return Posterior(fit, record, without[KnownFloods.column], without)


def refit(fit: BayesFit, evidence: Evidence) -> BayesFit:
    """Other evidence under the same priors."""
    return fit_posterior(evidence, fit.prior, fit.weather)


def flooded(
    maxima: pd.DataFrame,
    quantity: str,
    screened: Screened,
    settings: Keywords,
    neighbours: Neighbours | None = None,
) -> FloodedRecord:
    """Maxima of the quantity, joined by all the evidence."""
    grounds = grounds_of(pieces_of(quantity, screened, settings, neighbours))
    return _joined(maxima, quantity, grounds, screened, settings)


def _joined(
    maxima: pd.DataFrame, quantity: str, grounds: Grounds, screened: Screened, settings: Keywords
) -> FloodedRecord:
    return add_floods(
        with_missed_storms(maxima, grounds.stormy_years),
        screened.hourly,
        screened.harmonics,
        grounds.floods,
        grounds.complete.above,
        grounds.complete.since,
        quantity,
        settings.blocks.first_month,
        grounds.stormy_years,
    )


def observed_years(maxima: pd.DataFrame) -> float:
    """How many years' worth the maxima come from."""
    return float((maxima["observed"] / maxima["size"]).sum())


def is_long_extrapolation(periods: ArrayLike, years: float) -> np.ndarray:
    """Which periods lie far beyond so many years."""
    return np.asarray(periods) > FARTHEST_EXTRAPOLATION * years


def check_floods_against_source(record: FloodedRecord, source: Source, settings: Keywords) -> None:
    """Time that the fit takes for unseen may be in the file, outside `years`."""
    if record.above is not None and record.since is not None:
        counted = {
            date: level
            for date, level in source.highest_left_out.items()
            if int(date[:4]) <= max([source.hourly["time"].iloc[-1].year, *record.table["year"]])
        }
        floods = [flood.known() for flood in settings.floods]
        check_years_left_out(counted, record.above, record.since, floods)
