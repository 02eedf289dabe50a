"""One station and its settings, given side by side as keywords or command-line flags."""

from typing import Any, Self

from pydantic import Field, model_validator

from surgemax.config.per_station import station_settings
from surgemax.config.settings import Settings, StationSettings
from surgemax.config.station import ONE_SOURCE, Station


class Keywords(StationSettings, Station):
    """A station's keys and the shared ones. The record may be in memory, so it needs no source."""

    id: str = Field(default="station", description=Station.model_fields["id"].description)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.files and (self.service or self.record):
            raise ValueError(ONE_SOURCE)
        return self

    @model_validator(mode="after")
    def _skew_needs_a_tide(self) -> Self:
        self.check_station(self)
        return self

    def plain(self) -> dict[str, Any]:
        """Every setting as a plain value, as the workflow has them."""
        values = self.model_dump(mode="json")
        return station_settings(values, values)

    def as_config(self) -> dict[str, object]:
        """What was given, laid out as in a config file."""
        given = self.model_dump(mode="json", exclude_unset=True) | {"id": self.id}
        shared = {key: given.pop(key) for key in Settings.model_fields if key in given}
        return {"stations": [given], **shared}
