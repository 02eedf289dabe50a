"""A flood as the user knows it. The config imports this, so it loads nothing slow."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class KnownFlood:
    """A peak water level between `low` and `high`, in metres on the record's datum."""

    time: datetime  # UTC, naive; the start of the day if the hour is unknown
    low: float
    high: float  # equal to `low` if exact, infinite for "at least"
    hour_known: bool = True
    name: str = ""
    confirmed: bool = False  # the user vouches for a level that looks too high to be metres

    @property
    def when(self) -> str:
        """The time, as precisely as it is known."""
        return self.time.isoformat(" ", "minutes") if self.hour_known else str(self.time.date())

    @property
    def stated(self) -> str:
        """The level in words."""
        if self.high == float("inf"):
            return f"at least {self.low:g} m"
        return f"{self.low:g} m" if self.low == self.high else f"{self.low:g} to {self.high:g} m"
