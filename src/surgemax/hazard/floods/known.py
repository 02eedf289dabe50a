"""A flood as the user knows it. The config imports this, so it loads nothing slow."""

import math
from dataclasses import dataclass, field
from datetime import datetime

OWN_ZERO = " on the record's zero"  # where floods stand, whatever the output datum


@dataclass(frozen=True)
class KnownFlood:
    """A peak water level between `low` and `high`, in metres on the record's datum."""

    time: datetime  # UTC, naive; the start of the day or of the year, if no more is known
    low: float  # minus infinity for "at most"
    high: float  # equal to `low` if exact, infinite for "at least"
    hour_known: bool = True
    name: str = ""
    confirmed: bool = False  # the user vouches for a level that looks too high to be metres
    date_known: bool = True
    note: str = field(default="", compare=False)

    @property
    def at_most(self) -> bool:
        """Whether it only limits a storm, which need not have been a flood at all."""
        return self.low == -math.inf

    @property
    def when(self) -> str:
        """The time, as precisely as it is known."""
        if not self.date_known:
            return str(self.time.year)
        return self.time.isoformat(" ", "minutes") if self.hour_known else str(self.time.date())

    @property
    def stated(self) -> str:
        """The level in words."""
        if self.at_most:
            return f"at most {self.high:g} m"
        if self.high == math.inf:
            return f"at least {self.low:g} m"
        return f"{self.low:g} m" if self.low == self.high else f"{self.low:g} to {self.high:g} m"
