"""Collect what was detected, assumed and dropped, summed over a station's files."""

from collections import Counter
from typing import SupportsInt

from surgemax.common.messages import Message, Weight, as_message


class Notes:
    """Sentences with counts. Adding a sentence again raises its count, not the list's length."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._examples: dict[str, str] = {}

    def add(self, sentence: str, count: SupportsInt = 1, first: str = "", code: str = "") -> None:
        """Count `sentence`, in which `{n} row(s)` takes the total. `first` says where to look."""
        if int(count):
            if code:
                said = as_message(sentence)
                sentence = Message(sentence, said.weight, said.concerns, code)
            self._counts[sentence] += int(count)
            self._examples.setdefault(sentence, first)

    def routine(
        self, sentence: str, count: SupportsInt = 1, first: str = "", code: str = ""
    ) -> None:
        """As `add`, for what is true of any ordinary file."""
        self.add(Message(sentence, Weight.ROUTINE), count, first, code)

    def sentences(self) -> list[str]:
        """Return the finished sentences, in the order in which they first came up."""
        return [
            _finish(sentence, count, self._examples[sentence])
            for sentence, count in self._counts.items()
        ]


def _finish(sentence: str, count: int, first: str) -> str:
    text = sentence.replace("{n}", f"{count:,}").replace("(s)", "" if count == 1 else "s")
    where = "" if not first else f" ({first})" if count == 1 else f" (first: {first})"
    message = as_message(sentence)
    return Message(f"{text}{where}.", message.weight, message.concerns, message.code)
