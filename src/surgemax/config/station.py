"""One entry of `stations`."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StringConstraints,
    field_validator,
    model_validator,
)

from surgemax.common.names import Service
from surgemax.config.base import FlagKind, no_repeats
from surgemax.config.floods import Flood, FloodsComplete, frame_floods, read_floods
from surgemax.config.reading import Reading
from surgemax.config.site import OutputDatum, Shift, apart
from surgemax.config.times import instant
from surgemax.records.downloads.settings import normalise_record

DEMO_ID = "synthetic_demo"
ID_PATTERN = r"[A-Za-z0-9][A-Za-z0-9_.-]{0,79}"
ONE_SOURCE = "give either `files`, or both `service` and `record`"

Year = Annotated[int, Field(ge=1700, le=2200)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Paths = Annotated[list[str], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]


class Station(Reading):
    """A gauge and where its record comes from."""

    id: str = Field(description="Names the station's folder: letters, digits, `.`, `_` and `-`.")
    name: str | None = Field(
        default=None, description="Any text. By default the source's name, or the id."
    )
    service: Service | None = Field(default=None, description="Where to download from.")
    record: str | None = Field(default=None, description="The station's id at that service.")
    files: Paths | None = Field(
        default=None, min_length=1, description="Paths or globs, instead of `service` and `record`."
    )
    years: tuple[Year, Year] | None = Field(
        default=None, description="First and last calendar year. By default all."
    )
    latitude: float | None = Field(
        default=None,
        ge=-90,
        le=90,
        description="Degrees north. By default the source's.",
    )
    longitude: float | None = Field(
        default=None, ge=-180, le=360, description="Degrees east. By default the source's."
    )
    exclude: list[tuple[str, str]] = Field(
        default=[],
        description="UTC periods `[start, end]` to treat as gaps, ends included. A date "
        "means its whole day.",
    )
    exclude_flags: list[FlagKind] | None = Field(
        default=None, description="This station's `quality.exclude_flags`."
    )

    keep: list[tuple[str, str]] = Field(
        default=[],
        description="Periods of real water, whatever the screening says. `exclude` overrules it.",
    )
    holds: Literal["water", "surge"] | None = Field(
        default=None, description="`surge` for a series with no tide, which gives no water level."
    )
    datum: str | None = Field(
        default=None,
        description="Names the record's zero, and moves nothing. By default the source's.",
    )
    shift: Annotated[list[Shift], AfterValidator(apart)] = Field(
        default=[], description="Corrections of the record's datum."
    )
    output_datum: OutputDatum | None = Field(
        default=None, description="The zero of all water levels. By default the record's."
    )
    epoch: tuple[Year, Year] | None = Field(
        default=None, description="First and last year of the tidal datums. By default the last 19."
    )
    floods: list[Flood] = Field(
        default=[],
        description="Floods that the gauge missed, or a CSV file of them.",
    )
    floods_complete: FloodsComplete | None = Field(
        default=None, description="No unlisted flood passed this level unrecorded."
    )

    neighbours: Annotated[Paths, AfterValidator(no_repeats)] = Field(
        default=[], description="Ids of other stations nearby."
    )
    thresholds: dict[Text, float] = Field(
        default={}, description="`{name: metres}` on the output datum, for flood days."
    )
    accept: dict[Text, Text] = Field(
        default={}, description="`{code: why}`: reasons for review that do not stand."
    )

    @field_validator("id")
    @classmethod
    def _file_safe(cls, value: str) -> str:
        if not re.fullmatch(ID_PATTERN, value) or value.endswith((".csv", ".json")):
            raise ValueError(
                f"{value!r} cannot name a folder. Use letters, digits and `_-.`, start with a "
                "letter or digit, and put other text in `name`"
            )
        if value == DEMO_ID:
            raise ValueError(f"{DEMO_ID} is the synthetic gauge's id; choose another")
        return value

    @field_validator("exclude", "keep", mode="before")
    @classmethod
    def _inclusive_utc(cls, periods: object) -> list[tuple[str, str]]:
        if not isinstance(periods, list | tuple) or any(
            not isinstance(p, list | tuple) or len(p) != 2 for p in periods
        ):
            raise ValueError("give a list of pairs, such as [[1999-03-01, 1999-03-20]]")
        spans = [(instant(start), instant(end, end_of_day=True)) for start, end in periods]
        if any(end < start for start, end in spans):
            raise ValueError("a period ends before it starts; swap the two")
        return spans

    @field_validator("floods", mode="before")
    @classmethod
    def _from_file_or_frame(cls, floods: object) -> object:
        if hasattr(floods, "itertuples"):  # a DataFrame, told without loading pandas
            return frame_floods(floods)
        return read_floods(floods) if isinstance(floods, str | Path) else floods

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if bool(self.files) == bool(self.service or self.record):
            raise ValueError(ONE_SOURCE)
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if bool(self.service) != bool(self.record):
            raise ValueError(ONE_SOURCE)
        if self.service and self.record:
            normalise_record(self.service, self.record)
        for key, years in {"years": self.years, "epoch": self.epoch}.items():
            if years and years[0] > years[1]:
                raise ValueError(f"`{key}` must be [first, last], the earlier first")
        return self

    @model_validator(mode="after")
    def _needs_water_levels(self) -> Self:
        on_a_datum = {
            "output_datum": self.output_datum,
            "thresholds": self.thresholds,
            "epoch": self.epoch,
            "floods": self.floods,
            "floods_complete": self.floods_complete,
        }
        for key, value in on_a_datum.items():
            if value and self.holds == "surge":
                raise ValueError(f"`{key}` speaks of water levels; with `holds: surge` remove it")
        return self
