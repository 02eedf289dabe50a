"""The settings of the second opinions."""

from pydantic import Field

from surgemax.config.base import Section


class Pot(Section):
    """The second opinion from peaks over a threshold."""

    threshold: float | None = Field(
        default=None,
        description="Surges above this many metres count.",
    )
    per_year: float = Field(
        default=2,
        ge=0.1,
        le=50,
        description="With no `threshold`, the one that so many storms pass in an observed year.",
    )
    separation: float = Field(
        default=72,
        ge=1,
        le=8760,
        description="Hours that separate two storms.",
    )
