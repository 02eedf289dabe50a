"""A station's keys that say how to read its files: one for each field of `ReadOptions`."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from surgemax.config.base import Section
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.validation import check_options


def _as_list(value: object) -> object:
    """Accept one value for a list of them, and `{column: values}` for `column=value`."""
    if isinstance(value, dict):
        lists = {key: each if isinstance(each, list) else [each] for key, each in value.items()}
        return [f"{key}={item}" for key, items in lists.items() for item in items]
    return [value] if isinstance(value, str | int | float) else value


_AS_LIST = BeforeValidator(_as_list)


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
        default=None, description="Name or number of the level column."
    )
    missing_values: list[float] | None = Field(
        default=None, description="Further numbers that mark a gap."
    )
    valid_range: tuple[float, float] | None = Field(
        default=None, description="`[low, high]` in the files' unit. Levels outside it are gaps."
    )
    time_format: str | None = Field(
        default=None,
        description="For unusual times, such as `excel` or `'%Y %j %H'`.",
    )
    rows: Annotated[list[str], _AS_LIST] | None = Field(
        default=None,
        description="`COLUMN=VALUE`: the rows to read. A column's first value is preferred.",
    )
    flag_column: str | None = Field(
        default=None, description="Name or number of the quality flags' column."
    )
    bad_flags: Annotated[list[str], _AS_LIST] | None = Field(
        default=None, description="The flags that mark a bad level."
    )
    overrule: Annotated[list[Literal["timezone", "units", "station"]], _AS_LIST] | None = Field(
        default=None,
        description="`timezone` or `units` to follow that key against the files; `station` to "
        "take all the files for one station's.",
    )

    @model_validator(mode="after")
    def _known_names(self) -> Self:
        check_options(ReadOptions(**{key: getattr(self, key) for key in Reading.model_fields}))
        return self
