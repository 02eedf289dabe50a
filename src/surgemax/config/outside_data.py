"""The settings for what the record cannot tell: cyclone tracks and sea-level projections."""

import os
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from surgemax.config.base import Choices, Section

FileName = Annotated[
    str, BeforeValidator(lambda v: os.fspath(v) if isinstance(v, os.PathLike) else v)
]


Year = Annotated[int, Field(ge=1900, le=2500)]


def _in_order(years: tuple[int, int]) -> tuple[int, int]:
    if years[0] > years[1]:
        raise ValueError("give [first, last], the earlier first")
    return years


class CycloneSettings(Section):
    """The check for tropical cyclones that the gauge missed."""

    use: bool = Field(default=True, description="Compare the record with cyclone tracks.")
    tracks: FileName | None = Field(
        default=None, description="An IBTrACS or HURDAT2 file, in place of the tracks supplied."
    )


class DesignSettings(Section):
    """The level to build to under a rising sea."""

    life: Annotated[tuple[Year, Year], AfterValidator(_in_order)] = Field(
        default=(2030, 2080), description="The first and last year of the structure."
    )
    scenarios: Annotated[
        Choices[str], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)
    ] = Field(
        default=["ssp126", "ssp245", "ssp585"],
        description="Also `ssp119` and `ssp370`, or the names in your own projections.",
    )
    projections: FileName | None = Field(
        default=None, description="A file of sea-level projections, in place of the IPCC's."
    )
    baseline: Annotated[tuple[Year, Year], AfterValidator(_in_order)] | None = Field(
        default=None,
        description="The first and last year of the mean level that your projections start from.",
    )

    @model_validator(mode="after")
    def _baseline_of_a_file(self) -> Self:
        if self.baseline and not self.projections:
            raise ValueError("`baseline` describes a file under `projections`; the IPCC's is fixed")
        return self
