"""A sea-level projection for one place."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

AR6_BASELINE = (1995, 2014)
LIKELY = (0.17, 0.83)  # the IPCC's likely range


@dataclass(frozen=True)
class Scenario:
    """The rise in metres, shaped (quantiles, years), with both in increasing order."""

    years: np.ndarray
    quantiles: np.ndarray
    rises: np.ndarray

    def rise(self, years: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """The rise at normal `scores` in `years`, shaped (years, scores).

        It is linear between the given years, and in the score between and beyond the quantiles.
        """
        given = np.array([np.interp(years, self.years, row) for row in self.rises]).T
        if len(self.quantiles) == 1:
            return np.repeat(given, len(scores), axis=1)
        known = ndtri(self.quantiles)
        below = np.clip(np.searchsorted(known, scores) - 1, 0, len(known) - 2)
        along = (scores - known[below]) / np.diff(known)[below]
        return given[:, below] + along * np.diff(given)[:, below]

    def median(self, years: np.ndarray) -> np.ndarray:
        """The median rise, continued before the first year at its first rate."""
        first, second = self.rise(self.years[:2], np.zeros(1))[:, 0]
        earlier = np.minimum(years - self.years[0], 0) / (self.years[1] - self.years[0])
        return self.rise(years, np.zeros(1))[:, 0] + (second - first) * earlier

    def from_zero_in(self, year: float) -> "Scenario":
        """The same, starting with no rise in `year` if that is before its first."""
        if year >= self.years[0]:
            return self
        return Scenario(
            np.append(year, self.years), self.quantiles, np.pad(self.rises, [(0, 0), (1, 0)])
        )


@dataclass(frozen=True)
class Projection:
    """Rises from the mean level of the `baseline` years, which a table may leave unstated."""

    source: str
    site: str  # as it ends a sentence, such as "the gauge Newport, 34 km away"; or empty
    baseline: tuple[int, int] | None
    scenarios: dict[str, Scenario]
    is_global: bool = False
    extended_after: int | None = None  # later years are our continuation of the source's
    units: str = "mm"  # as the source has them
    units_from: str = "the format"
    baseline_from: str = "the format"
    notes: tuple[str, ...] = ()  # what the source holds that was not used, and doubts


def scenario_name(text: str) -> str:
    """What spellings of a name share: `SSP2-4.5` is `ssp245`, and `Very High` `very-high`."""
    name = "-".join(text.lower().replace("_", " ").split())
    return "".join(filter(str.isalnum, name)) if name.startswith(("ssp", "rcp")) else name
