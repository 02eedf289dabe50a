"""Times and levels as numbers, before zone, unit and gaps are settled. All sources give these."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ReadOptions, setting
from surgemax.records.gauges.tables.header import Header
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.times.stamps import Stamps


@dataclass(frozen=True)
class Readings:
    """`values` are in the source's unit, NaN where it has none. `table` says where each stood.

    `verdicts` maps a note to the rows that the source's flags mark. A note that starts with
    "Dropped" makes gaps of them. Of rows with the same time, the lowest `rank` is kept. `scale`
    takes each row to the header's unit. `heading` is a column name that may be a place's, and
    `advice` goes into any refusal that asks for settings.
    """

    table: Table
    header: Header
    stamps: Stamps
    values: np.ndarray
    verdicts: dict[str, np.ndarray] = field(default_factory=dict)
    rank: np.ndarray | None = None
    scale: np.ndarray | None = None
    heading: str | None = None
    advice: Sequence[str] = ()

    def keep(self, rows: np.ndarray) -> "Readings":
        """Return only the rows that the mask `rows` marks."""
        return replace(
            self,
            table=self.table.keep(rows),
            stamps=self.stamps.keep(rows),
            values=self.values[rows],
            verdicts={note: marked[rows] for note, marked in self.verdicts.items()},
            rank=None if self.rank is None else self.rank[rows],
            scale=None if self.scale is None else self.scale[rows],
        )


def note_fixed_layout(
    kind: str, options: ReadOptions, notes: Notes, usable: Sequence[str] = ()
) -> None:
    """Count a file that is no table, and say which settings for tables cannot apply to it."""
    notes.routine(f"Read {{n}} file(s) as {kind}", code="format")
    for key in ("time_column", "level_column", "time_format", "rows", "flag_column", "bad_flags"):
        if getattr(options, key) and key not in usable:
            notes.add(
                f"Did not apply {setting(key)} to {{n}} file(s) read as {kind}",
                code="setting_not_applied",
            )


def entries(label: str, kind: str, count: int) -> Table:
    """Number the entries of a source that has no lines."""
    lines = np.arange(1, count + 1, dtype=np.int32)
    return Table(label, lines=lines, format=kind, line_word="entry")


def plain_stamps(clock: np.ndarray, offset: np.ndarray | None = None) -> Stamps:
    """Make stamps from datetime64[s] that never were text."""
    stated = np.full(len(clock), np.nan) if offset is None else offset
    return Stamps(pa.nulls(len(clock)), clock, stated)


def to_seconds(times: np.ndarray) -> np.ndarray:
    """Round datetime64 of any precision; a cast would turn 01:59:59.99 into 01:59:59."""
    whole = times.astype("datetime64[s]")
    return whole + (times - whole >= np.timedelta64(500, "ms")).astype("timedelta64[s]")


def to_double(values: np.ndarray) -> np.ndarray:
    """Return finite float64 or NaN. Single precision gives the -0.63 that it stands for."""
    wide = np.where(np.isfinite(values), values, np.nan).astype(float)
    if values.dtype.kind != "f" or values.dtype.itemsize > 4:
        return wide
    scale = 10 ** (6 - np.floor(np.log10(np.abs(wide).clip(1, 1e6))))
    return np.round(wide * scale) / scale
