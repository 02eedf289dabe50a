"""The `bayes` fit to a station's maxima and the other evidence, for surge and water level alike."""

from dataclasses import astuple, dataclass, field

import numpy as np
import pandas as pd

from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.posterior import BayesFit, fit_posterior
from surgemax.extremes.bayesian.priors import ShapePrior
from surgemax.hazard.cyclones.missed import with_lower_bounds
from surgemax.hazard.floods.record import FloodedRecord, add_floods
from surgemax.hazard.floods.threshold import check_years_left_out
from surgemax.station.answer.evidence import Grounds, KnownFloods, grounds_of, pieces_of
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.source import Source


@dataclass(frozen=True, eq=False)
class Posterior:
    """The fit, what went into it, and the fit to the gauge's own maxima alone."""

    fit: BayesFit
    record: FloodedRecord
    gauge_only: BayesFit
    without: dict[str, BayesFit] = field(default_factory=dict)  # each piece's column; not stored

    @property
    def has_floods(self) -> bool:
        """Whether floods, or a level that none passed, entered the fit."""
        return self.fit is not self.gauge_only


def flooded(
    maxima: pd.DataFrame, quantity: str, screened: Screened, settings: Keywords
) -> FloodedRecord:
    """Maxima of the quantity, joined by all the evidence."""
    return _joined(maxima, quantity, grounds_of(pieces_of(screened, settings)), screened, settings)


def _joined(
    maxima: pd.DataFrame, quantity: str, grounds: Grounds, screened: Screened, settings: Keywords
) -> FloodedRecord:
    own = maxima["cut_off"] & np.logical_not(maxima.get("missed_cyclone", False))
    return add_floods(
        with_lower_bounds(maxima.assign(cut_off=own), grounds.stormy_years),
        screened.hourly,
        screened.harmonics,
        grounds.floods,
        grounds.complete.above,
        grounds.complete.since,
        quantity,
        settings.blocks.first_month,
        grounds.stormy_years,
    )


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


def fit_station(
    maxima: pd.DataFrame, quantity: str, prior: ShapePrior, screened: Screened, settings: Keywords
) -> Posterior:
    """Fit maxima of `residual` or `skew` surge, or of `water` above mean level."""
    pieces = pieces_of(screened, settings)
    grounds = grounds_of(pieces)
    record = _joined(maxima, quantity, grounds, screened, settings)
    fit, without = fit_posterior(record.evidence, prior), {}
    for piece in pieces:
        without[piece.column] = fit
        if (fewer := grounds_of(other for other in pieces if other is not piece)) != grounds:
            rows = _joined(maxima, quantity, fewer, screened, settings).evidence
            if not np.array_equal(astuple(rows), astuple(record.evidence)):
                without[piece.column] = fit_posterior(rows, prior)
    return Posterior(fit, record, without[KnownFloods.column], without)
