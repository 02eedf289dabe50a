"""What is known besides the gauge's own maxima. Each piece enters both fits in the same way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Protocol

from surgemax.config.floods import FloodsComplete
from surgemax.config.keywords import Keywords
from surgemax.hazard.floods.known import KnownFlood
from surgemax.station.answer.neighbours import Neighbours, Witness
from surgemax.station.answer.screened import Screened


@dataclass(frozen=True)
class Grounds:
    """All that a fit is told, beyond the maxima."""

    floods: tuple[KnownFlood, ...] = ()
    complete: FloodsComplete = FloodsComplete()
    stormy_years: tuple[int, ...] = ()  # whose maximum is only a lower bound
    witnesses: tuple[Witness, ...] = ()  # who tell how calm or stormy the record's years were


class Piece(Protocol):
    """A piece of evidence. The tables of levels have a `column` for the level without it."""

    column: ClassVar[str]
    title: ClassVar[str]

    def add_to(self, grounds: Grounds) -> Grounds:
        """The grounds with this piece among them."""


@dataclass(frozen=True)
class KnownFloods:
    """The floods that the user lists, and the level that no other passed."""

    column: ClassVar[str] = "without_floods"
    title: ClassVar[str] = "The known floods"
    floods: Sequence[KnownFlood]
    complete: FloodsComplete

    def add_to(self, grounds: Grounds) -> Grounds:
        return replace(grounds, floods=tuple(self.floods), complete=self.complete)


@dataclass(frozen=True)
class MissedCyclones:
    """The years in which the tracks show a hurricane that the gauge did not see."""

    column: ClassVar[str] = "without_cyclones"
    title: ClassVar[str] = "The missed hurricanes"
    years: Sequence[int]

    def add_to(self, grounds: Grounds) -> Grounds:
        return replace(grounds, stormy_years=(*grounds.stormy_years, *self.years))


@dataclass(frozen=True)
class NearbyGauges:
    """The neighbours' weather, and the years in which they saw a storm that the gauge did not."""

    column: ClassVar[str] = "without_neighbours"
    title: ClassVar[str] = "The neighbours"
    witnesses: Sequence[Witness]
    years: Sequence[int]

    def add_to(self, grounds: Grounds) -> Grounds:
        years = *grounds.stormy_years, *self.years
        return replace(grounds, stormy_years=years, witnesses=tuple(self.witnesses))


PIECES: tuple[type[Piece], ...] = (KnownFloods, MissedCyclones, NearbyGauges)


def pieces_of(
    quantity: str, screened: Screened, settings: Keywords, neighbours: Neighbours | None
) -> list[Piece]:
    """A station's own of each of the `PIECES`."""
    floods, heard = [flood.known() for flood in settings.floods], neighbours or Neighbours()
    years = heard.water_years if quantity == "water" else heard.surge_years
    return [
        KnownFloods(floods, settings.floods_complete or FloodsComplete()),
        MissedCyclones(screened.missed_years),
        NearbyGauges(heard.witnesses, years),
    ]


def grounds_of(pieces: Iterable[Piece]) -> Grounds:
    """What these pieces say together."""
    grounds = Grounds()
    for piece in pieces:
        grounds = piece.add_to(grounds)
    return grounds
