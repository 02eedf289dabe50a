"""Little's (1988) test that values are missing completely at random."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from surgemax.errors import SurgemaxError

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
    data = data.dropna(how="all")
    if not data.isna().to_numpy().any():
        return LittleTest(reason="not testable: there are no gaps")
    spread = data.std()
    if flat := [str(name) for name in data if not spread[name] > 0]:
        raise SurgemaxError(
            f"Little's test cannot use constant or empty columns: {', '.join(flat)}."
        )
    patterns = _patterns(((data - data.mean()) / spread).to_numpy(float))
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
    seen = pd.DataFrame(np.isfinite(values))
    patterns = []
    for rows in seen.groupby(list(seen.columns)).indices.values():
        columns = seen.iloc[rows[0]].to_numpy()
        part = values[rows][:, columns]
        covariance = np.atleast_2d(np.cov(part, rowvar=False, bias=True))
        patterns.append(_Pattern(columns, len(rows), part.mean(axis=0), covariance))
    return patterns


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
