"""What the verdict's checks are given."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pandas as pd

from surgemax.common.messages import Message
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.station.bundle import Answer, AsRead

Findings = Iterator[Message]


@dataclass(frozen=True, eq=False)
class Case:
    """A station's results. The checks judge the levels of the longest period."""

    recommended: pd.DataFrame
    record: AsRead
    answer: Answer
    fit_check: FitCheck
    water_check: FitCheck | None = None
    latitude: float | None = None
    floods_complete: bool = False  # the user gave a level that no unlisted flood passed
    holds: str | None = None  # the config's: `water`, `surge`, or unsaid

    @property
    def top(self) -> pd.Series:
        """The recommended row for the longest period."""
        return self.recommended.iloc[-1]

    @property
    def name(self) -> str:
        """What to call that level."""
        return f"{self.top['period']}-year surge"

    @property
    def has_floods(self) -> bool:
        """Whether known floods entered the fit."""
        return self.answer.headline.posterior.has_floods


def dates(times: Iterable[pd.Timestamp]) -> str:
    """Days in order, as part of a sentence."""
    return " and ".join(f"{time:%Y-%m-%d}" for time in sorted(times))
