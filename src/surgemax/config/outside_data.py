"""The settings for what the record cannot tell: cyclone tracks and sea-level projections."""

import os
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from surgemax.common.lengths import METRES_IN
from surgemax.config.base import Choices, Section
from surgemax.records.gauges.tables.header import unit_in

LAST_SHIPPED_YEAR = 2150

FileName = Annotated[
    str, BeforeValidator(lambda v: os.fspath(v) if isinstance(v, os.PathLike) else v)
]


Year = Annotated[int, Field(ge=1900, le=2500)]


def _in_order(years: tuple[int, int]) -> tuple[int, int]:
    if years[0] > years[1]:
        raise ValueError("give [first, last], the earlier first")
    return years


def _length_unit(text: str) -> str:
    if len(text.split()) > 1 or "/" in text or (unit := unit_in(text)) not in METRES_IN:
        raise ValueError(f"{text!r} is no unit of length; give one of {', '.join(METRES_IN)}")
    return unit


class CycloneSettings(Section):
    """The check for tropical cyclones that the gauge missed."""

    use: bool = Field(default=True, description="Compare the record with cyclone tracks.")
    tracks: FileName | None = Field(default=None, description="Your own IBTrACS or HURDAT2 file.")


class DesignSettings(Section):
    """The level to build to under a rising sea."""

    life: Annotated[tuple[Year, Year], AfterValidator(_in_order)] = Field(
        default=(2030, 2080), description="The structure's first and last year."
    )
    period: int | None = Field(
        default=None,
        ge=1,
        description="The graded return period. By default the longest.",
    )
    scenarios: Annotated[
        Choices[str], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)
    ] = Field(
        default=["ssp126", "ssp245", "ssp585"],
        description="Also `ssp119` and `ssp370`, or the names in your own projections.",
    )
    projections: FileName | None = Field(
        default=None, description="Your own file of sea-level projections."
    )
    baseline: Annotated[tuple[Year, Year], AfterValidator(_in_order)] | None = Field(
        default=None,
        description="First and last year of your projections' baseline.",
    )
    units: Annotated[str, AfterValidator(_length_unit)] | None = Field(
        default=None,
        description="Of your projections, where the file does not say: m, cm, mm, ft or in.",
    )

    @model_validator(mode="after")
    def _within_the_ipccs(self) -> Self:
        if self.projections:
            return self
        for key in ("baseline", "units"):
            if getattr(self, key):
                raise ValueError(
                    f"`{key}` describes a file under `projections`; the IPCC's is fixed"
                )
        if self.life[1] > LAST_SHIPPED_YEAR:
            raise ValueError(
                f"`design.life` ends in {self.life[1]}, and the IPCC's projections in "
                f"{LAST_SHIPPED_YEAR}. End it by then, or give longer ones as `design.projections`"
            )
        return self
