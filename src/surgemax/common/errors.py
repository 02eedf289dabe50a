"""The one error that users are meant to read."""


class SurgemaxError(ValueError):
    """Bad input or an analysis that cannot be done. The message names the cause and the remedy."""
