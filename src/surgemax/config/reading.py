"""A station's keys that say how to read its files: one for each field of `ReadOptions`."""

from typing import Literal, Self

from pydantic import Field, model_validator

from surgemax.config.base import Section
from surgemax.gauges.options import parse_timezone, parse_units


class Reading(Section):
    """What the files leave unsaid."""

    timezone: str | None = Field(
        default=None, description="Zone of the files' times, where they do not say."
    )
    units: str | None = Field(
        default=None, description="`m`, `cm`, `mm` or `ft`, where the files do not say."
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        default=None, description="How to read 01/02/2003."
    )
    time_column: str | None = Field(
        default=None, description="Name or number (from 1) of the time column."
    )
    level_column: str | None = Field(
        default=None, description="Name or number (from 1) of the level column."
    )
    missing_values: list[float] | None = Field(
        default=None, description="Further numbers that mark a gap."
    )

    @model_validator(mode="after")
    def _known_names(self) -> Self:
        if self.timezone is not None:
            parse_timezone(self.timezone)
        if self.units is not None:
            parse_units(self.units)
        return self
