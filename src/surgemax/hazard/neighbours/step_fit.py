"""Steps in a series of daily sea levels, told from its seasons, its trend and its wandering.

Generalised least squares on means of a month or more. Only the noise's size is fitted, since its
make-up is much the same at one gauge and in the difference of two.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.linalg import solve_triangular

from surgemax.hazard.neighbours.gauge import DAYS_A_YEAR

MONTH_DAYS, MOST_MEANS = 30, 200  # a long record takes longer means, which bounds the work
FEWEST_DAYS, FEWEST_MEANS = 10, 11  # in a mean; in a fit
FEWEST_BESIDE = 3  # means on either side of a step
YEAR_DAYS, LASTING_DAYS = 365, 120  # less on one datum is a passing fault
# Variances, where that of a month's weather is 1, and the years over which they are forgotten:
WANDER, WANDER_YEARS = 0.3, 1.0
LAND, LAND_YEARS = 10.0, 20.0  # a change in the land's motion
TREND = 0.25  # a year, squared
LEAST_NOISE = 0.01  # m in a month's mean
SMALLEST_STEP, LEAST_SCORE = 0.065, 4.2  # m; standard errors
BLURRED = 0.85  # what is left of a step that falls within a mean
MOST_STEPS = 6


class Step(NamedTuple):
    """The series is `size` metres higher from this day on, give or take `error`."""

    day: int
    size: float
    error: float


def find_steps(daily: pd.Series) -> list[Step]:
    """The steps that are beyond chance, in order. The index counts days."""
    days: list[int] = []
    while len(days) < MOST_STEPS and (day := _clearest(daily, days)) is not None:
        days = sorted([*days, day])
    while steps := measure_steps(daily, days):
        unsure = [
            step
            for step in steps
            if not (_is_clear(step.size, step.error) and _lasts(step, daily, days))
        ]
        if not unsure:
            break
        days.remove(min(unsure, key=lambda step: abs(step.size) / step.error).day)
    return steps


def measure_steps(daily: pd.Series, days: Sequence[int]) -> list[Step]:
    """The steps on given days. One that the series cannot show has an infinite error."""
    if not days:
        return []
    means = _means(daily, days)
    steps = []
    for day in days:
        (size,), (error,) = _fit(means, [other for other in days if other != day], [day])
        steps.append(Step(day, float(size), float(error)))
    return steps


def _is_clear(size: np.ndarray | float, error: np.ndarray | float) -> np.ndarray:
    return np.abs(size) >= np.maximum(SMALLEST_STEP, LEAST_SCORE * error)


def _lasts(step: Step, daily: pd.Series, days: list[int]) -> bool:
    """Whether it holds in the medians, and without the months beside it. A wild season does not."""
    at, sign = days.index(step.day), np.sign(step.size)
    before, after = np.split(daily.to_numpy(), daily.index.searchsorted(days))[at : at + 2]
    if min(len(before), len(after)) < LASTING_DAYS:
        return False
    in_medians = np.median(after[:YEAR_DAYS]) - np.median(before[-YEAR_DAYS:])
    beyond = measure_steps(daily[np.abs(daily.index - step.day) > LASTING_DAYS], days)[at]
    too_short_to_say = beyond.error > SMALLEST_STEP / 2
    held = too_short_to_say or sign * beyond.size >= SMALLEST_STEP
    return bool(held and sign * in_medians >= SMALLEST_STEP)


def _clearest(daily: pd.Series, known: list[int]) -> int | None:
    means = _means(daily, known)
    starts, rows = means["first"].to_numpy(), np.arange(len(means))
    edges = np.array([0, *np.searchsorted(starts, known), len(means)])
    rows = rows[np.abs(rows[:, None] - edges).min(axis=1) >= FEWEST_BESIDE]
    sizes, errors = _fit(means, known, starts[rows].tolist())
    scores = np.abs(sizes) / errors * _is_clear(sizes / BLURRED, errors)
    if not scores.any():
        return None
    best = scores.argmax()
    return _dated(daily, means, rows[best], sizes[best])


def _dated(daily: pd.Series, means: pd.DataFrame, row: int, size: float) -> int:
    """The day that best parts the two levels, within two means of where the step was found."""
    around = daily.loc[means["first"].iloc[row - 2] : means["first"].iloc[row + 2] - 1]
    levels = means["level"].to_numpy()
    middle = (np.median(levels[max(row - 6, 0) : row]) + np.median(levels[row : row + 6])) / 2
    progress = np.clip((around.to_numpy() - middle) / size, -2, 2)
    return int(around.index[np.cumsum(progress[:-1]).argmin() + 1])


def _means(daily: pd.Series, breaks: Sequence[int]) -> pd.DataFrame:
    """`level, first, day, count` of stretches that cross no break."""
    days = daily.index.to_numpy()
    width = max(MONTH_DAYS, len(days) // MOST_MEANS)
    stretch = days // width + np.searchsorted(breaks, days, "right")
    starts = np.flatnonzero(np.diff(stretch, prepend=stretch[:1] - 1))
    count = np.diff(starts, append=len(days))
    level, day = (np.add.reduceat(each, starts) / count for each in (daily.to_numpy(), days))
    means = pd.DataFrame({"level": level, "first": days[starts], "day": day, "count": count})
    return means[count >= FEWEST_DAYS]


def _fit(
    means: pd.DataFrame, known: Sequence[int], tried: Sequence[int]
) -> tuple[np.ndarray, np.ndarray]:
    """The size and standard error of each tried step, taken singly beside the known ones."""
    if len(means) < FEWEST_MEANS + len(known):
        return np.zeros(len(tried)), np.full(len(tried), np.inf)
    day = means["day"].to_numpy()[:, None]
    years = (day - day.mean()) / DAYS_A_YEAR
    apart = np.abs(years - years.T)
    covariance = (
        np.diag(MONTH_DAYS / means["count"].to_numpy())
        + WANDER * np.exp(-apart / WANDER_YEARS)
        + LAND * np.exp(-((apart / LAND_YEARS) ** 2))
        + TREND * years * years.T
    )
    # A short record's tide takes up that year's weather as seasons, so they are fitted afresh.
    angles = 2 * np.pi * years * [1, 2]
    given = np.hstack([np.ones_like(day), np.cos(angles), np.sin(angles), day >= known])
    columns = np.column_stack([given, means["level"], day >= tried])
    given, rest = np.hsplit(
        solve_triangular(np.linalg.cholesky(covariance), columns, lower=True), [given.shape[1]]
    )
    rest -= given @ (np.linalg.pinv(given) @ rest)
    level, steps = rest[:, 0], rest[:, 1:]
    weight = np.maximum((steps**2).sum(axis=0), 1e-12)
    sizes = level @ steps / weight
    variance = (level @ level - sizes**2 * weight) / (len(means) - given.shape[1] - 1)
    errors = np.sqrt(np.maximum(variance, LEAST_NOISE**2) / weight)
    return sizes, np.where(weight > 1e-12, errors, np.inf)
