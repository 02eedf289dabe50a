"""The settings for what the record cannot tell: cyclone tracks and sea-level projections."""

import os
from typing import Annotated

from pydantic import BeforeValidator, Field

from surgemax.config.base import Section

FileName = Annotated[
    str, BeforeValidator(lambda v: os.fspath(v) if isinstance(v, os.PathLike) else v)
]


class CycloneSettings(Section):
    """The check for tropical cyclones that the gauge missed."""

    use: bool = Field(default=True, description="Compare the record with cyclone tracks.")
    tracks: FileName | None = Field(
        default=None, description="An IBTrACS or HURDAT2 file, in place of the tracks supplied."
    )
