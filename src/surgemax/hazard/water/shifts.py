"""The `shift` line that a datum step prints, which must also hold the corrections made so far."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

Shifts = Sequence[Mapping[str, Any]]  # as in the config: `from`, `to` and `by`
EVER = np.datetime64("0001", "s"), np.datetime64("9999", "s")


def line_to_paste(wanted: Shifts, made: Shifts = (), seen: np.ndarray | None = None) -> str:
    """The sum of both, in stretches that do not overlap and that hold one of the `seen` times."""
    stretches = [(*_limits(shift), shift["by"]) for shift in (*wanted, *made)]
    entries = []
    for start, stop in pairwise(sorted({time for *limits, _ in stretches for time in limits})):
        by = round(sum(by for first, end, by in stretches if first <= start < end), 3)
        if by and (seen is None or ((start <= seen) & (seen < stop)).any()):
            entries.append(
                f"from: {_typed(start, start)}, " * bool(start != EVER[0])
                + f"to: {_typed(stop - 1, stop)}, " * bool(stop != EVER[1])
                + f"by: {by:.{2 if by == round(by, 2) else 3}f}"
            )
    line = f"`shift: [{', '.join(f'{{{entry}}}' for entry in entries)}]`"
    return line + " in place of the present `shift`" * bool(made)


def _limits(shift: Mapping[str, Any]) -> tuple[np.datetime64, np.datetime64]:
    """The first second, and the first one after. `to` includes its whole day or second."""
    start, end = shift.get("from"), shift.get("to")
    return (
        EVER[0] if start is None else np.datetime64(start, "s"),
        EVER[1] if end is None else (np.datetime64(end) + 1).astype("datetime64[s]"),
    )


def _typed(time: np.datetime64, edge: np.datetime64) -> np.datetime64:
    return time.astype("datetime64[D]") if edge == edge.astype("datetime64[D]") else time
