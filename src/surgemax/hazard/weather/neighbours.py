"""Were the site's few years calm or stormy, high or low? A longer record nearby can tell.

The neighbour is given a weather prior from the days that it shares with the site. What its whole
record shows that prior to have got wrong, the site's prior has probably got wrong in part.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from surgemax.extremes import gev
from surgemax.extremes.bayesian.evidence import Evidence
from surgemax.extremes.bayesian.posterior import BayesFit, fit_posterior
from surgemax.extremes.bayesian.priors import (
    WEATHER_RATE,
    WeatherPrior,
    surge_prior,
    water_prior,
)
from surgemax.extremes.storm_maxima import SHORT_YEAR
from surgemax.hazard.water.mean_level import follow_mean_level
from surgemax.hazard.weather.days import DAYS_A_YEAR, daily_highs, observed_days
from surgemax.hazard.weather.prior import prior_from_days
from surgemax.hazard.weather.relation import Relation, shipped_relation
from surgemax.tides.mean_level import DEFAULT_SPAN

LEAST_CORRELATION = 0.7  # of the daily highest surges
# How much of a perfect neighbour's error is the site's too; of the level's, all. These are round
# numbers, since 13 pairs of gauges could not bear a fit (benchmarks/short_records.py scores them).
SCALE_SHARE, SHAPE_SHARE = 0.7, 0.4
FARTHEST = 5  # spreads of the level; more is likelier a fault in the neighbour's datum


@dataclass(frozen=True)
class Lesson:
    """How a neighbour's whole record differs from what the site's years would have suggested."""

    weight: float  # 0 to 1, by correlation, overlap, and how much longer the neighbour is
    level: float  # in the prior's scales; positive if the site's years were calm or low
    log_scale: float
    shape: float
    mean_level: float  # metres


def lesson_of(
    neighbour: pd.DataFrame,
    correlation: float,
    hourly: pd.DataFrame,
    quantity: str,
    latitude: float | None,
    longitude: float | None,
) -> Lesson | None:
    """From the neighbour's and the site's screened hourly tables, and the site's position.

    None if the neighbour is unrelated, shares under half a year, or has under a year besides.
    """
    if quantity == "water":
        neighbour = follow_mean_level(neighbour, 0.0, DEFAULT_SPAN)[0]
    days, relation = daily_highs(neighbour, quantity), shipped_relation(quantity)
    own = observed_days(hourly)
    return lesson_from_days(days, correlation, own, quantity, latitude, longitude, relation)


def lesson_from_days(
    days: pd.DataFrame,
    correlation: float,
    own_days: np.ndarray,
    quantity: str,
    latitude: float | None,
    longitude: float | None,
    relation: Relation,
) -> Lesson | None:
    """The same from the neighbour's `daily_highs` and the site's `observed_days`."""
    shared = days[days.index.isin(own_days)]
    if not correlation >= LEAST_CORRELATION or len(days) - len(shared) < DAYS_A_YEAR:
        return None
    alone, anomaly = _as_if_alone(shared, quantity)
    guess = prior_from_days(alone, quantity, latitude, longitude, relation)
    if guess is None:
        return None
    weather = prior_from_days(days, quantity, latitude, longitude, relation)
    whole = _fit(days, quantity, latitude, longitude, weather)
    (level, scale), reach = at_weather_rate(whole), FARTHEST * guess.level_spread
    return Lesson(
        weight=correlation**2 * len(shared) / len(own_days) * (1 - len(shared) / len(days)),
        level=float(np.clip(level - guess.level, -reach, reach)) / guess.scale,
        log_scale=math.log(scale / guess.scale),
        shape=whole.shape - guess.shape,
        mean_level=float(np.clip(days["mean"].mean() - anomaly, -reach, reach)),
    )


def moved_by(weather: WeatherPrior | None, lessons: Sequence[Lesson | None]) -> WeatherPrior | None:
    """The prior as the neighbours would have it. Its level includes their say on mean level."""
    lesson = _pooled(lessons)
    if weather is None or lesson is None:
        return weather
    level, log_scale, shape = (lesson.weight * share for share in (1, SCALE_SHARE, SHAPE_SHARE))
    return replace(
        weather,
        level=weather.level + level * lesson.level * weather.scale,
        level_spread=weather.level_spread * math.sqrt(1 - level**2 / 2),
        scale=weather.scale * math.exp(log_scale * lesson.log_scale),
        log_scale_spread=weather.log_scale_spread * math.sqrt(1 - log_scale**2 / 2),
        shape=weather.shape + shape * lesson.shape,
    )


def mean_level_correction(lessons: Sequence[Lesson | None]) -> float:
    """What to add to the site's mean level to make it the long-term one, by lessons on "water"."""
    lesson = _pooled(lessons)
    return lesson.weight * lesson.mean_level if lesson else 0.0


def at_weather_rate(fit: BayesFit) -> tuple[float, float]:
    """The level and the scale that a weather prior speaks of."""
    level = gev.from_gumbel(-math.log(WEATHER_RATE), fit.location, fit.scale, fit.shape)
    return float(level), fit.scale * WEATHER_RATE**-fit.shape


def _pooled(lessons: Sequence[Lesson | None]) -> Lesson | None:
    """The weighted mean. Neighbours see the same storms, so together they weigh as the best one."""
    rows = np.array([list(vars(lesson).values()) for lesson in lessons if lesson])
    if not len(rows):
        return None
    weights = rows[:, 0]
    return Lesson(float(weights.max()), *np.average(rows[:, 1:], 0, weights).tolist())


def _as_if_alone(days: pd.DataFrame, quantity: str) -> tuple[pd.DataFrame, float]:
    """The days with their mean and seasons counted as tide, as the site's are, and the mean."""
    angles = 2 * np.pi / DAYS_A_YEAR * np.outer(days.index, [1, 2])
    design = np.column_stack([np.ones(len(days)), np.cos(angles), np.sin(angles)])
    # A season that the days lack has a small singular value, and is left unfitted.
    solution = np.linalg.lstsq(design, days["mean"], rcond=0.2)[0]
    slow = design @ solution
    moved = (
        {"tide": days["tide"] + slow} if quantity == "water" else {"height": days["height"] - slow}
    )
    return days.assign(mean=days["mean"] - slow, **moved), float(solution[0])


def _fit(
    days: pd.DataFrame,
    quantity: str,
    latitude: float | None,
    longitude: float | None,
    weather: WeatherPrior | None,
) -> BayesFit:
    years = days["height"].groupby(days.index // DAYS_A_YEAR).agg(["max", "count"])
    years = years[years["count"] >= SHORT_YEAR * DAYS_A_YEAR]
    highest, share = years["max"].to_numpy(), years["count"].to_numpy() / DAYS_A_YEAR
    prior = (water_prior if quantity == "water" else surge_prior)(latitude, longitude)
    prior = weather.on_shape(prior) if weather else prior
    return fit_posterior(Evidence(highest, highest, share), prior, weather)
