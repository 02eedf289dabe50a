"""`weather_prior`: a prior on the annual maxima from the record's own ordinary weather."""

import math

import numpy as np
import pandas as pd

from surgemax.common.constants import HOURS_A_YEAR
from surgemax.extremes.bayesian.priors import WeatherPrior
from surgemax.hazard.weather.days import DAYS_A_YEAR, daily_highs
from surgemax.hazard.weather.relation import Relation, shipped_relation
from surgemax.hazard.weather.season import lacking_season
from surgemax.hazard.weather.signs import signs_of

FEWEST_YEARS = 0.5  # of days with a value, after screening
# It fades between these. In 20 years that are nine tenths complete it was found to gain nothing.
FULL_YEARS, FADED_YEARS = 5, 18
SHAPE_SPREAD = 0.12  # set so that the predictive level holds on unseen gauges
SEASON_RISE, SEASON_SPREAD = 0.5, 0.7  # scales, as found with the storm season cut out of records
NODAL_SPREAD, HALF_NODAL_YEARS = 0.02, 9.3  # one year's highest tides stray by this share of them
WIDEST = 1.5  # scales; the gamma distribution of a wider level would be too skewed to stand for it


def weather_prior(
    hourly: pd.DataFrame, quantity: str, latitude: float | None, longitude: float | None
) -> WeatherPrior | None:
    """For maxima of "residual" or "skew" surge, or of "water" above `hourly`'s mean level.

    `hourly` is the screened `time, level, mean_level, tide`, in metres. None where the record is
    long enough to do without, holds under half a year, or has no weather.
    """
    if hourly["level"].count() >= FADED_YEARS * HOURS_A_YEAR:
        return None
    days = daily_highs(hourly, quantity)
    return prior_from_days(days, quantity, latitude, longitude, shipped_relation(quantity))


def prior_from_days(
    days: pd.DataFrame,
    quantity: str,
    latitude: float | None,
    longitude: float | None,
    relation: Relation,
) -> WeatherPrior | None:
    """The same from `daily_highs`, by any relation."""
    years = len(days) / DAYS_A_YEAR
    if not FEWEST_YEARS <= years < FADED_YEARS:
        return None
    if (signs := signs_of(days, quantity, latitude, longitude)) is None:
        return None
    above, log_scale, shape = (relation.terms(signs) @ relation.coefficients).tolist()
    spreads = np.exp(relation.spread_terms(signs) @ relation.log_spreads)
    scale, doubt = signs.size * math.exp(log_scale), relation.doubt(signs)
    lack = lacking_season(days.index.to_numpy(), latitude, longitude)[0]
    nodal = NODAL_SPREAD * days["tide"].max() * max(1 - years / HALF_NODAL_YEARS, 0)
    metres = math.hypot(doubt[0] * signs.size, nodal if quantity == "water" else 0)
    level_spread = math.hypot(spreads[0], metres / scale, SEASON_SPREAD * lack)
    return WeatherPrior(
        level=float(signs.base + signs.size * above + SEASON_RISE * lack * scale),
        level_spread=float(scale * min(level_spread, WIDEST)),
        scale=float(scale),
        log_scale_spread=math.hypot(spreads[1], doubt[1]),
        shape=shape,
        shape_spread=math.hypot(SHAPE_SPREAD, doubt[2]),
        strength=min((FADED_YEARS - years) / (FADED_YEARS - FULL_YEARS), 1.0),
    )
