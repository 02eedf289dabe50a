"""Everything that the program has to say about a station, each with its weight."""

from collections.abc import Iterable, Mapping
from enum import IntEnum, StrEnum
from typing import Self


class Weight(IntEnum):
    """How much a message matters. From `REMARK` up it is part of the verdict."""

    ROUTINE = -2  # true of any ordinary record
    NOTE = -1  # something was assumed or dropped
    REMARK = 0  # worth knowing before using the levels, but the grade stands
    REVIEW = 1
    UNUSABLE = 2


class Concerns(StrEnum):
    """Which of the two levels a message bears on."""

    SURGE = "surge"
    WATER = "water"
    BOTH = "both"


class Message(str):
    """A sentence with its weight. It is a string, so a list of messages is also a list of notes.

    The `code`, such as `datum_step`, stays the same whatever the wording. Released codes are fixed.
    """

    weight: Weight
    concerns: Concerns
    code: str

    def __new__(
        cls,
        text: str,
        weight: Weight = Weight.NOTE,
        concerns: Concerns = Concerns.BOTH,
        code: str = "note",
    ) -> Self:
        message = super().__new__(cls, text)
        message.weight, message.concerns, message.code = weight, concerns, code
        return message

    @classmethod
    def from_row(cls, row: Mapping[str, str]) -> Self:
        """The reverse of `row`."""
        weight, concerns = Weight[row["weight"].upper()], Concerns(row["concerns"])
        return cls(row["text"], weight, concerns, row.get("code", "note"))

    def row(self) -> dict[str, str]:
        """The message as a row of messages.csv."""
        weight = self.weight.name.lower()
        return {
            "weight": weight,
            "concerns": self.concerns.value,
            "text": str(self),
            "code": self.code,
        }


def as_message(text: str) -> Message:
    """Plain text is a note on both levels."""
    return text if isinstance(text, Message) else Message(text)


def gravest_first(texts: Iterable[str]) -> list[Message]:
    """Each text once, and about both levels if it was said of each. Ties keep their order."""
    merged: dict[str, Message] = {}
    for message in sorted(map(as_message, texts), key=lambda message: -message.weight):
        first = merged.setdefault(message, message)
        if first.concerns != message.concerns:
            merged[message] = Message(first, first.weight, code=first.code)
    return list(merged.values())
