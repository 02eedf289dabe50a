"""Little's (1988) test that values are missing completely at random."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from surgemax.common.errors import SurgemaxError

EM_TOLERANCE = 1e-10
EM_ITERATIONS = 20_000
COLLINEAR_BELOW = 1e-10  # smallest eigenvalue of the standardised covariance


@dataclass(frozen=True)
class LittleTest:
    """The test's result. Where it cannot be run the numbers are None and `reason` says why."""

    statistic: float | None = None
    degrees_of_freedom: int | None = None
    p_value: float | None = None
    reason: str = ""


@dataclass(frozen=True)
class _Pattern:
    """The rows that share a set of observed columns, reduced to their first two moments."""

    seen: np.ndarray
    rows: int
    mean: np.ndarray
    covariance: np.ndarray


def little_test(data: pd.DataFrame) -> LittleTest:
    """Compare each missingness pattern's means with EM estimates of the mean and covariance."""
    values = np.ascontiguousarray(data.to_numpy(float, na_value=np.nan).T)
    patterns = _patterns(values)
    if all(pattern.seen.all() for pattern in patterns):
        return LittleTest(reason="not testable: there are no gaps")
    varies = np.fmax.reduce(values, axis=1) > np.fmin.reduce(values, axis=1)
    if flat := list(map(str, data.columns[~varies])):
        raise SurgemaxError(
            f"Little's test cannot use constant or empty columns: {', '.join(flat)}."
        )
    patterns = _standardised(patterns)
    freedom = sum(int(pattern.seen.sum()) for pattern in patterns) - data.shape[1]
    if freedom < 1:
        return LittleTest(reason="not testable: no column is observed in two patterns of gaps")
    mean, covariance = _estimate_moments(patterns, list(map(str, data.columns)))
    statistic = 0.0
    for pattern in patterns:
        offset = pattern.mean - mean[pattern.seen]
        statistic += (
            pattern.rows
            * offset
            @ np.linalg.solve(covariance[np.ix_(pattern.seen, pattern.seen)], offset)
        )
    return LittleTest(float(statistic), freedom, float(chdtrc(freedom, statistic)))


def _patterns(values: np.ndarray) -> list[_Pattern]:
    """From values shaped (columns, rows). Rows with no value are left out."""
    seen, patterns = np.isfinite(values), []
    left = seen.any(axis=0)
    while left.any():
        columns = seen[:, left.argmax()]
        rows = (seen == columns[:, None]).all(axis=0)
        left &= ~rows
        part = np.array([values[column][rows] for column in np.flatnonzero(columns)])
        mean = part.mean(axis=1)
        part -= mean[:, None]
        covariance = np.vecdot(part[:, None], part) / part.shape[1]
        patterns.append(_Pattern(columns, part.shape[1], mean, covariance))
    return patterns


def _standardised(patterns: list[_Pattern]) -> list[_Pattern]:
    """With every column's observed values at mean 0 and variance 1."""
    rows, means, variances = np.zeros((3, len(patterns), len(patterns[0].seen)))
    for row, pattern in enumerate(patterns):
        cells = row, pattern.seen
        rows[cells], means[cells] = pattern.rows, pattern.mean
        variances[cells] = pattern.covariance.diagonal()
    centre = np.average(means, axis=0, weights=rows)
    spread = np.sqrt(np.average(variances + (means - centre) ** 2, axis=0, weights=rows))
    return [
        replace(
            pattern,
            mean=(pattern.mean - centre[pattern.seen]) / spread[pattern.seen],
            covariance=pattern.covariance / np.outer(spread[pattern.seen], spread[pattern.seen]),
        )
        for pattern in patterns
    ]


def _estimate_moments(patterns: list[_Pattern], names: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """Maximum-likelihood mean and covariance of a multivariate normal, by EM."""
    total = sum(pattern.rows for pattern in patterns)
    mean, covariance = np.zeros(len(names)), np.eye(len(names))
    for _ in range(EM_ITERATIONS):
        first, second = np.zeros_like(mean), np.zeros_like(covariance)
        for pattern in patterns:
            seen = pattern.seen
            regression = np.linalg.solve(covariance[np.ix_(seen, seen)], covariance[seen]).T
            filled = mean + regression @ (pattern.mean - mean[seen])
            scatter = (
                regression @ pattern.covariance @ regression.T
                + covariance
                - regression @ covariance[seen]
            )
            first += pattern.rows / total * filled
            second += pattern.rows / total * (scatter + np.outer(filled, filled))
        second -= np.outer(first, first)
        change = max(np.abs(first - mean).max(), np.abs(second - covariance).max())
        mean, covariance = first, (second + second.T) / 2
        _refuse_collinear(covariance, names)
        if change < EM_TOLERANCE * np.linalg.eigvalsh(covariance)[0] ** 0.5:
            return mean, covariance
    raise SurgemaxError("Little's test has too few complete rows: its EM estimate does not settle.")


def _refuse_collinear(covariance: np.ndarray, names: list[str]) -> None:
    values, vectors = np.linalg.eigh(covariance)
    if values[0] < COLLINEAR_BELOW:
        involved = [
            name for name, weight in zip(names, vectors[:, 0], strict=True) if abs(weight) > 1e-3
        ]
        raise SurgemaxError(
            f"Little's test cannot use collinear columns: {', '.join(involved)}. Leave one out."
        )
