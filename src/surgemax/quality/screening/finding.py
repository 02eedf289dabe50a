"""What the screening's detectors return."""

from typing import Literal, NamedTuple

import numpy as np

from surgemax.quality.missingness.outages import find_outages

Action = Literal["removed", "doubtful", "adjusted", "kept", "bounded"]


class Finding(NamedTuple):
    """Rows `first` to `last` inclusive of the hourly table, and what is done about them."""

    first: int
    last: int
    kind: str
    action: Action
    detail: str

    @property
    def rows(self) -> slice:
        """The rows, for indexing."""
        return slice(self.first, self.last + 1)

    def meets(self, other: "Finding") -> bool:
        """Whether the two share a row."""
        return self.first <= other.last and other.first <= self.last


def runs(mask: np.ndarray, offset: int = 0) -> list[slice]:
    """The runs of True, moved along by `offset`."""
    starts, lengths = find_outages(mask)
    return list(map(slice, (offset + starts).tolist(), (offset + starts + lengths).tolist()))


def clusters(rows: np.ndarray, max_spacing: int) -> list[np.ndarray]:
    """Increasing rows, split wherever two are further apart than `max_spacing`."""
    return np.split(rows, np.flatnonzero(np.diff(rows) > max_spacing) + 1) if len(rows) else []


def around(rows: slice, hours: int) -> slice:
    """The rows and so many hours either side."""
    return slice(max(rows.start - hours, 0), rows.stop + hours)


def count_of(values: int) -> str:
    """A number of values, in words."""
    return "one value" if values == 1 else f"{values} values"
