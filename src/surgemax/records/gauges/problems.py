"""Gather everything that stops a file from being read, so that one refusal can list it all."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from surgemax.common.errors import PassingError, SurgemaxError


class UnusableError(SurgemaxError):
    """No setting can make the file readable, so nothing else is worth listing."""


class Problems:
    """The refusals that independent steps have raised for the file called `label`."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._messages: list[str] = []
        self._code = "failed"

    def __bool__(self) -> bool:
        return bool(self._messages)

    @contextmanager
    def gather(self) -> Iterator[None]:
        """Keep a refusal for later, and go on after the block."""
        try:
            yield
        except (UnusableError, PassingError):
            raise
        except SurgemaxError as error:
            self._code = self._code if self._messages else error.code
            self._messages.append(str(error))

    def refusal(self, reminders: Sequence[str] = ()) -> SurgemaxError:
        """One error, with the first one's code. `reminders` are assumptions to check as well."""
        messages = list(dict.fromkeys(self._messages))
        if any("(--" in message for message in messages):
            messages += reminders
        if len(messages) == 1:
            return SurgemaxError(messages[0], code=self._code)
        items = [self._without_label(message) for message in messages]
        text = "\n- ".join([f"{self._label} cannot be read as it stands:", *items])
        return SurgemaxError(text, code=self._code)

    def _without_label(self, message: str) -> str:
        rest = message.removeprefix(self._label)
        return f"it{rest}" if rest.startswith(" ") else rest.lstrip(":, ")
