"""What the verdict's checks are given."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import pandas as pd

from surgemax.common.messages import Concerns, Message
from surgemax.extremes.bayesian.fit_check import FitCheck
from surgemax.station.answer.checks import Moves
from surgemax.station.answer.water import StillWater
from surgemax.station.bundle import Answer, AsRead

Findings = Iterator[Message]
# A doubt is slight if it moves no graded level by more than this share, or so many metres.
SLIGHT_SHARE, SLIGHT_METRES = 0.02, 0.03


@dataclass(frozen=True, eq=False)
class Case:
    """A station's results. The checks judge the levels of one period."""

    recommended: pd.DataFrame
    record: AsRead
    answer: Answer
    fit_check: FitCheck
    water_check: FitCheck | None = None
    latitude: float | None = None
    floods_complete: bool = False  # the user gave a level that no unlisted flood passed
    holds: str | None = None  # the config's: `water`, `surge`, or unsaid
    graded: int | None = None  # by default the longest period
    moves: Moves = Moves()

    @property
    def period(self) -> int:
        """The return period that is judged."""
        return self.graded or int(self.answer.headline.levels["period"].max())

    def row(self, levels: pd.DataFrame) -> pd.Series:
        """A table's row for that period."""
        return levels[levels["period"] == self.period].iloc[0]

    @property
    def bayes(self) -> pd.Series:
        """The `bayes` surge."""
        return self.row(self.answer.headline.levels)

    @property
    def top(self) -> pd.Series:
        """The recommended surge. With none the checks still run, so that none goes unsaid."""
        return self.row(self.recommended) if len(self.recommended) else self.bayes

    @property
    def water(self) -> StillWater | None:
        """None for a series of surges."""
        return self.answer.water if isinstance(self.answer.water, StillWater) else None

    @property
    def name(self) -> str:
        """What to call the surge."""
        return f"{self.period}-year surge"

    @property
    def has_floods(self) -> bool:
        """Whether known floods entered the fit."""
        return self.answer.headline.posterior.has_floods

    def matters(self, move: float | None, concerns: Concerns = Concerns.SURGE) -> bool:
        """Whether moving a level so far is more than slight. An unknown move is.

        The water level's share is of its height above the mean, which no datum changes.
        """
        height = self.bayes["level"]
        if concerns == Concerns.WATER and self.water:
            height = self.row(self.water.levels)["level"] - self.water.mean_level - self.water.rise
        return move is None or not abs(move) <= max(SLIGHT_SHARE * height, SLIGHT_METRES)


def dates(times: Iterable[pd.Timestamp]) -> str:
    """Days in order, as part of a sentence."""
    return " and ".join(f"{time:%Y-%m-%d}" for time in sorted(times))
