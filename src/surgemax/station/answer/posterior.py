"""The `bayes` fit to a station's maxima and the other evidence, for surge and water level alike."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.config.keywords import Keywords
from surgemax.config.prior import Prior
from surgemax.extremes.bayesian.evidence import Evidence
from surgemax.extremes.bayesian.posterior import BayesFit, fit_posterior
from surgemax.extremes.bayesian.priors import ShapePrior, WeatherPrior
from surgemax.hazard.floods.record import FloodedRecord, add_floods
from surgemax.hazard.floods.threshold import check_years_left_out
from surgemax.hazard.weather.neighbours import Lesson, lesson_of, moved_by
from surgemax.hazard.weather.prior import weather_prior
from surgemax.station.answer.evidence import Grounds, KnownFloods, grounds_of, pieces_of
from surgemax.station.answer.neighbours import Neighbours, Witness, with_missed_storms
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.source import Source

FARTHEST_EXTRAPOLATION = 6  # times the years observed

Place = tuple[float | None, float | None]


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


class Priors:
    """A gauge's priors for one quantity, and what its neighbours teach them."""

    def __init__(self, place: Place, quantity: str, screened: Screened, prior: Prior) -> None:
        self._place, self._quantity, self._hourly = place, quantity, screened.hourly
        self._on_shape = prior.for_water if quantity == "water" else prior.for_surge
        self._own = weather_prior(screened.hourly, quantity, *place) if prior.weather else None
        self._lessons: dict[Witness, Lesson | None] = {}
        self.notes: list[Message] = []  # on the neighbours that could teach nothing

    def given(self, witnesses: Sequence[Witness]) -> tuple[ShapePrior, WeatherPrior | None]:
        """The priors once these are heard. A long record has no weather prior for them to move."""
        weather = moved_by(self._own, self.lessons(witnesses))
        return self._on_shape(*self._place, weather), weather

    def lessons(self, witnesses: Sequence[Witness]) -> list[Lesson]:
        """From those that have enough years besides the shared ones."""
        for other in witnesses:
            if self._own and other not in self._lessons:
                self._lessons[other] = self._lesson(other)
        return [lesson for other in witnesses if (lesson := self._lessons.get(other))]

    def _lesson(self, other: Witness) -> Lesson | None:
        gauge, quantity = other.gauge, self._quantity
        if gauge.surge_only and quantity != "residual":
            why = "it holds surge alone, with no tide or mean level."
        elif quantity == "water" and not other.steady:
            why = "its datum may have moved in the shared years."
        else:
            try:
                asked = self._hourly, quantity, *self._place
                return lesson_of(gauge.hourly, other.correlation, *asked)
            except SurgemaxError as error:
                why = f"its own fit failed. {error}"
        concerns = Concerns.WATER if quantity == "water" else Concerns.SURGE
        level = "still water" if quantity == "water" else "surge"
        text = f"The neighbour {gauge.id} does not move the prior on the {level}, because {why}"
        self.notes.append(Message(text, Weight.REMARK, concerns, code="neighbour_no_lesson"))
        return None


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

    def priors(witnesses: Sequence[Witness]) -> tuple[ShapePrior, WeatherPrior | None]:
        return prior.given(witnesses) if isinstance(prior, Priors) else (prior, None)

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
