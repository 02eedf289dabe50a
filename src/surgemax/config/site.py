"""What the engineer knows of the site: its datums, and the levels that matter there."""

from itertools import pairwise
from typing import Any, Self, get_args

from pydantic import ConfigDict, Field, field_validator, model_validator

from surgemax.common.names import TidalDatum
from surgemax.config.base import Section
from surgemax.config.times import instant

LARGEST_SHIFT = 100  # metres; a lake's gauge may change from a local zero to a national one


class Shift(Section):
    """A correction of the datum over a stretch of the record."""

    model_config = Section.model_config | ConfigDict(serialize_by_alias=True)

    start: str | None = Field(
        default=None, alias="from", description="Its first UTC time. By default the record's."
    )
    end: str | None = Field(
        default=None, alias="to", description="Its last; a date means its whole day."
    )
    by: float = Field(gt=-LARGEST_SHIFT, lt=LARGEST_SHIFT, description="Metres to add.")

    @field_validator("start", mode="before")
    @classmethod
    def _first_second(cls, time: object) -> str | None:
        return None if time is None else instant(time)

    @field_validator("end", mode="before")
    @classmethod
    def _last_second(cls, time: object) -> str | None:
        return None if time is None else instant(time, end_of_day=True)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.end < self.start:
            raise ValueError("`to` is before `from`; swap the two")
        return self


def apart(shifts: list[Shift]) -> list[Shift]:
    """Refuse stretches that overlap: whether their corrections add up would be a guess."""
    for one, later in pairwise(sorted(shifts, key=lambda shift: shift.start or "")):
        if not (one.end and later.start and one.end < later.start):
            raise ValueError(
                f"the stretches of {one.by:+g} m and {later.by:+g} m overlap. End one with `to` "
                "before the other's `from`, and give each its whole correction"
            )
    return shifts


class OutputDatum(Section):
    """The zero of the water levels that come out."""

    name: str = Field(
        min_length=1, description="Any text, or `MSL`, `MHHW` or `MLLW` to have it computed."
    )
    height: float | None = Field(
        default=None, description="Of that datum above the record's zero, in metres."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _can_be_placed(self) -> Self:
        if self.height is None and self.name.upper() not in get_args(TidalDatum):
            raise ValueError(
                f"the record cannot tell where {self.name} lies. Give its height above the "
                f"record's zero, as {{name: {self.name}, height: METRES}}, or choose MSL, "
                "MHHW or MLLW"
            )
        return self
