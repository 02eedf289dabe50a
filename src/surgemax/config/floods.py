"""Known floods, how complete their list is, and whose mean level the water levels stand on."""

import math
import re
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, time
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, field_validator, model_validator

from surgemax.common.errors import SurgemaxError
from surgemax.config.base import Section
from surgemax.config.flood_file import FRAME, flood_rows, frame_rows
from surgemax.config.flood_times import padded
from surgemax.config.times import instant, is_date
from surgemax.hazard.floods.known import KnownFlood

EARLIEST_YEAR = 1000
LARGEST_RISE = 10  # metres; more is centimetres or millimetres
LEVEL_FORMS = (
    "write metres as 5.3, a range as [4.9, 5.2], at least as [4.9, null], or at most as [null, 3.1]"
)


class Flood(Section):
    """A flood that the gauge may have missed."""

    time: str = Field(description="The peak's UTC time, date or year.")
    level: float | tuple[float | None, float | None] = Field(
        description="Metres on the record's datum: a number, or `[low, high]` with `null` "
        "for an open end."
    )
    name: str | None = Field(default=None, description="Any text.")
    confirmed: bool = Field(default=False, description="Accept a level that looks like feet.")
    note: str | None = Field(default=None, description="Any text, for the messages.")

    @model_validator(mode="before")
    @classmethod
    def _from_tuple(cls, value: Any) -> Any:
        if isinstance(value, list | tuple) and len(value) in (2, 3):
            return dict(zip(("time", "level", "name"), value, strict=False))
        return value

    @field_validator("time", mode="before")
    @classmethod
    def _past_utc(cls, value: object) -> str:
        # Python and pandas turn a bare date into midnight.
        if isinstance(value, datetime) and str(value).endswith(f" {time()}"):
            value = value.date()
        text = padded(str(value).strip())
        year = re.fullmatch(r"(\d{4})(?:\.0)?", text)
        moment = instant(f"{year[1]}-01-01" if year else re.sub(r" ?(UTC|GMT)$", "", text))
        if datetime.fromisoformat(moment).replace(tzinfo=UTC) > datetime.now(UTC):
            raise ValueError(f"{text} is in the future. List only floods that have happened")
        if int(moment[:4]) < EARLIEST_YEAR:
            raise ValueError(f"{text} is before the year {EARLIEST_YEAR}. Check the year")
        return year[1] if year else moment.partition("T")[0] if is_date(text) else moment

    @field_validator("level", mode="before")
    @classmethod
    def _number_or_range(cls, value: Any) -> float | tuple[float | None, float | None]:
        if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
            return _metres(value)
        ends = list(value)
        if len(ends) != 2:
            raise ValueError(f"a range has two ends, not {len(ends)}; {LEVEL_FORMS}")
        low, high = (
            None if end is None or str(end).replace(".", "").lower() == no_limit else _metres(end)
            for end, no_limit in zip(ends, ("-inf", "inf"), strict=True)
        )
        if low is None and high is None:
            raise ValueError(f"a range needs at least one end; {LEVEL_FORMS}")
        if low is not None and high is not None and high < low:
            raise ValueError(f"the range is reversed; write [{high:g}, {low:g}], the lower first")
        return low, high

    def known(self) -> KnownFlood:
        """The flood as the analysis takes it."""
        low, high = self.level if isinstance(self.level, tuple) else (self.level, self.level)
        date_known = not self.time.isdecimal()
        return KnownFlood(
            time=datetime.fromisoformat(self.time if date_known else f"{self.time}-01-01"),
            low=-math.inf if low is None else low,
            high=math.inf if high is None else high,
            hour_known=not is_date(self.time),
            name=self.name or "",
            confirmed=self.confirmed,
            date_known=date_known,
            note=self.note or "",
        )


class FloodsComplete(Section):
    """No unlisted flood passed this level while the gauge was not recording."""

    above: float | None = Field(
        default=None,
        description="Metres on the record's datum. By default the lowest missed flood.",
    )
    since: int | None = Field(
        default=None,
        ge=EARLIEST_YEAR,
        description="From this year. By default the floods' or the record's first.",
    )

    @field_validator("since")
    @classmethod
    def _past(cls, year: int | None) -> int | None:
        if year is not None and year > datetime.now(UTC).year:
            raise ValueError(f"{year} is in the future. Give the first year that the list covers")
        return year


class Water(Section):
    """The mean level that the still-water levels stand on."""

    year: int | None = Field(
        default=None,
        ge=1700,
        le=2200,
        description="Whose mean level to use. By default the record's last year.",
    )
    rise: float = Field(default=0.0, description="Metres added to that mean level.")

    @field_validator("rise")
    @classmethod
    def _in_metres(cls, rise: float) -> float:
        if abs(rise) >= LARGEST_RISE:
            raise ValueError(f"{rise:g} is too large to be metres; write 50 cm as 0.5")
        return rise


def read_floods(path: str | Path) -> list[Flood]:
    """The floods in a small CSV with `time` and `level`, or `time`, `low` and `high`."""
    return _validated(flood_rows(Path(path)), f"{path}, line")


def frame_floods(frame: Any) -> list[Flood]:
    """The floods in a pandas DataFrame with the same columns."""
    return _validated(frame_rows(frame), f"{FRAME}, row")


def _validated(rows: Iterable[tuple[int, dict[str, Any]]], place: str) -> list[Flood]:
    floods = []
    for line, row in rows:
        try:
            floods.append(Flood.model_validate(row))
        except ValidationError as invalid:
            error = invalid.errors()[0]
            message = error["msg"].removeprefix("Value error, ")
            raise SurgemaxError(
                f"{place} {line}: `{error['loc'][0]}`: {message}.", code="floods_faulty"
            ) from None
    return floods


def _metres(value: Any) -> float:
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"{value!r} is not a level; {LEVEL_FORMS}")
    return number
