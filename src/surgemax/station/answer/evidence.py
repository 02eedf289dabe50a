"""What is known besides the gauge's own maxima. Each piece enters both fits in the same way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Protocol

from surgemax.config.floods import FloodsComplete
from surgemax.config.keywords import Keywords
from surgemax.hazard.floods.known import KnownFlood
from surgemax.station.answer.screened import Screened


@dataclass(frozen=True)
class Grounds:
    """All that a fit is told, beyond the maxima."""

    floods: tuple[KnownFlood, ...] = ()
    complete: FloodsComplete = FloodsComplete()
    stormy_years: tuple[int, ...] = ()  # whose maximum is only a lower bound


class Piece(Protocol):
    """A piece of evidence. The tables of levels have a `column` for the level without it."""

    column: ClassVar[str]

    def add_to(self, grounds: Grounds) -> Grounds:
        """The grounds with this piece among them."""


@dataclass(frozen=True)
class KnownFloods:
    """The floods that the user lists, and the level that no other passed."""

    column: ClassVar[str] = "without_floods"
    floods: Sequence[KnownFlood]
    complete: FloodsComplete

    def add_to(self, grounds: Grounds) -> Grounds:
        return replace(grounds, floods=tuple(self.floods), complete=self.complete)


@dataclass(frozen=True)
class MissedCyclones:
    """The years in which the tracks show a hurricane that the gauge did not see."""

    column: ClassVar[str] = "without_cyclones"
    years: Sequence[int]

    def add_to(self, grounds: Grounds) -> Grounds:
        return replace(grounds, stormy_years=(*grounds.stormy_years, *self.years))


def pieces_of(screened: Screened, settings: Keywords) -> list[Piece]:
    """The one list of evidence."""
    floods = [flood.known() for flood in settings.floods]
    return [
        KnownFloods(floods, settings.floods_complete or FloodsComplete()),
        MissedCyclones(screened.missed_years),
    ]


def grounds_of(pieces: Iterable[Piece]) -> Grounds:
    """What these pieces say together."""
    grounds = Grounds()
    for piece in pieces:
        grounds = piece.add_to(grounds)
    return grounds
