"""The errors that users are meant to read."""


class SurgemaxError(ValueError):
    """Bad input or an analysis that cannot be done. The message names the cause and the remedy."""

    code = "failed"  # as for a `Message`; a subclass may have its own

    def __init__(self, *text: object, code: str | None = None) -> None:
        super().__init__(*text)
        if code is not None:
            self.code = code


class PassingError(SurgemaxError):
    """A fault of the machine, such as a permission or its memory. The same input may work later."""
