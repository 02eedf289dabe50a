"""The `bayes` fit to a station's maxima and its known floods, for surge and water level alike."""

from dataclasses import dataclass, replace

import pandas as pd

from surgemax.config.floods import FloodsComplete
from surgemax.config.keywords import Keywords
from surgemax.extremes.bayesian.evidence import evidence_of
from surgemax.extremes.bayesian.posterior import BayesFit, fit_posterior
from surgemax.extremes.bayesian.priors import ShapePrior
from surgemax.hazard.floods.record import FloodedRecord, add_floods
from surgemax.hazard.floods.threshold import check_years_left_out
from surgemax.quality.screening.cut_off import broke_off
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.source import Source


@dataclass(frozen=True, eq=False)
class Posterior:
    """The fit, what went into it, and the fit to the gauge's own maxima alone."""

    fit: BayesFit
    record: FloodedRecord
    gauge_only: BayesFit

    @property
    def has_floods(self) -> bool:
        """Whether floods, or a level that none passed, entered the fit."""
        return self.fit is not self.gauge_only


def flooded(
    maxima: pd.DataFrame, quantity: str, screened: Screened, settings: Keywords
) -> FloodedRecord:
    """Maxima of the quantity, joined by the config's floods."""
    complete = settings.floods_complete or FloodsComplete()
    return add_floods(
        maxima,
        screened.hourly,
        screened.harmonics,
        [flood.known() for flood in settings.floods],
        complete.above,
        complete.since,
        quantity,
        settings.blocks.first_month,
        screened.missed_years,
    )


def without_cyclones(
    posterior: Posterior,
    maxima: pd.DataFrame,
    quantity: str,
    screened: Screened,
    settings: Keywords,
) -> BayesFit:
    """The same fit, had no missed hurricane been allowed for."""
    if not screened.missed_years:
        return posterior.fit
    plain = maxima.assign(cut_off=broke_off(maxima))
    record = flooded(plain, quantity, replace(screened, missed_years=[]), settings)
    return fit_posterior(record.evidence, posterior.fit.prior)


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
    record = flooded(maxima, quantity, screened, settings)
    fit = gauge_only = fit_posterior(record.evidence, prior)
    if record.table["used"].any() or record.unseen_years:
        columns = (maxima[name] for name in ("maximum", "observed", "size", "cut_off"))
        gauge_only = fit_posterior(evidence_of(*columns), prior)
    return Posterior(fit, record, gauge_only)
