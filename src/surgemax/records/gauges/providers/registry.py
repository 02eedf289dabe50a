"""The providers' formats. A new one is a module with `recognises` and `read`, and a line here."""

from typing import Protocol

from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.providers import (
    bodc,
    dia,
    jma,
    noos,
    shom,
    uhslc,
    usgs,
    waterinfo,
    zrxp,
)
from surgemax.records.gauges.readings import Readings
from surgemax.records.gauges.text.unpacking import Unpacked


class Provider(Protocol):
    """What a provider's module offers."""

    def recognises(self, head: str) -> bool:
        """Whether a text that starts with `head` is in this format."""

    def read(self, source: Unpacked, options: ReadOptions, notes: Notes) -> list[Readings]:
        """Return the readings of each block in the text."""


PROVIDERS: tuple[Provider, ...] = (bodc, dia, jma, noos, shom, uhslc, usgs, waterinfo, zrxp)
_HEAD_BYTES = 8192


def provider_of(source: Unpacked) -> Provider | None:
    """Return the provider that recognises the text, if any."""
    head = source.text[:_HEAD_BYTES].decode(errors="replace")
    return next((provider for provider in PROVIDERS if provider.recognises(head)), None)
