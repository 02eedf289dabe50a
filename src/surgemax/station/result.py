"""What a stage returns: tables that have a file each, and facts and notes that form its account."""

from dataclasses import MISSING, asdict, dataclass, field, fields, is_dataclass
from functools import partial
from typing import Any, ClassVar

import pandas as pd

from surgemax.common.messages import as_message
from surgemax.station.outputs.headers import HEADERS

UNSTORED = {"file": None}  # a field's metadata, if only later stages in the same process use it


def stored(name: str | None = None, optional: bool = False) -> Any:
    """A field holding a table that has a file of this name in the station's folder."""
    default: Any = partial(no_rows, name) if optional else MISSING
    return field(metadata={"file": name}, repr=False, default_factory=default)


def no_rows(name: str | None) -> pd.DataFrame:
    """The table of that file, with its columns alone."""
    return pd.DataFrame(columns=HEADERS[name].split(",") if name in HEADERS else [])


def unstored(optional: bool = False) -> Any:
    """A field that only later stages in the same process use."""
    return stored(None, optional)


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """Fields that are neither `stored` nor `unstored` go to `accounts/<STAGE>.json`."""

    STAGE: ClassVar[str]
    notes: list[str] = field(default_factory=list)  # `Message`s; plain text is a note

    @classmethod
    def files(cls) -> dict[str, str]:
        """Each stored field's file."""
        return {f.name: name for f in fields(cls) if (name := f.metadata.get("file"))}

    def tables(self) -> dict[str, pd.DataFrame]:
        """The stored tables, by file."""
        return {file: getattr(self, name) for name, file in self.files().items()}

    def account(self) -> dict[str, Any]:
        """The notes and facts, ready for JSON."""
        facts = {f.name: getattr(self, f.name) for f in fields(self) if "file" not in f.metadata}
        plain = {name: _plain(value) for name, value in facts.items()}
        return {"failure": None, **plain, "messages": [as_message(n).row() for n in self.notes]}


def as_written(table: pd.DataFrame) -> pd.DataFrame:
    """Round to the digits of a CSV file, so that later stages get the same from memory or disk."""
    numbers = table.select_dtypes("float")
    return table.assign(**{name: [float(f"{x:.12g}") for x in numbers[name]] for name in numbers})


def _plain(value: Any) -> Any:
    return asdict(value) if is_dataclass(value) and not isinstance(value, type) else value
