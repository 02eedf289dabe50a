"""The errors that users are meant to read."""


class SurgemaxError(ValueError):
    """Bad input or an analysis that cannot be done. The message names the cause and the remedy."""

    def __init__(self, *text: object, code: str = "failed") -> None:
        super().__init__(*text)
        self.code = code  # as for a `Message`


class PassingError(SurgemaxError):
    """A fault of the machine, such as a permission or its memory. The same input may work later."""
