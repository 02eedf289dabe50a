"""The one error that users are meant to read."""


class SurgemaxError(ValueError):
    """Bad input or an analysis that cannot be done. The message names the cause and the remedy."""

    def __init__(self, *text: object, code: str = "failed") -> None:
        super().__init__(*text)
        self.code = code  # as for a `Message`
