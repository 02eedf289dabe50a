"""Choose the level among a table's columns, a DataFrame's columns or a NetCDF file's variables."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from surgemax.records.gauges import vocabulary as words
from surgemax.records.gauges.options import ReadOptions

Key = TypeVar("Key")
_FILTERED = re.compile(r"\b(?:flt|filt\w*|smooth\w*)\b")
_DERIVED = re.compile(r"\b(?:dept?h|altitude|dm|uncertainty|anomaly|non ?tidal|model\w*)\b")


@dataclass(frozen=True)
class Candidate:
    """A column or variable by its folded `name`.

    Only a CF variable has a `description` or a standard name. Only in a file's table does a vague
    name such as `value` count as the level's.
    """

    name: str
    description: str = ""
    is_standard: bool = False
    in_table: bool = False

    @property
    def is_other(self) -> bool:
        """Whether it is named or described as something other than an observed level."""
        described = not self.is_standard and words.names_other(self.description)
        return words.names_other(self.name) or described or bool(_DERIVED.search(self.description))

    @property
    def is_plain(self) -> bool:
        """Whether the name has no qualifier, as `level_LAT` has."""
        return not words.OTHER_NAME.search(self.name)

    @property
    def is_named(self) -> bool:
        """Whether the name is one for a level."""
        vague = words.VAGUE_LEVEL_NAME.search(self.name) or not self.is_plain
        return bool(words.LEVEL_NAME.search(self.name) or (self.in_table and vague))


def best_levels(candidates: Mapping[Key, Candidate]) -> list[Key]:
    """Return the keys of the likeliest levels. More than one means that the user must choose."""
    return preferred(
        [key for key, candidate in candidates.items() if not candidate.is_other],
        lambda key: candidates[key].is_standard,
        lambda key: words.LEVEL_NAME.search(candidates[key].description),
        lambda key: candidates[key].is_named,
        lambda key: not _FILTERED.search(candidates[key].description),
        lambda key: candidates[key].is_plain and words.LEVEL_NAME.search(candidates[key].name),
        lambda key: candidates[key].is_plain and candidates[key].is_named,
    )


def surge_among(described: Mapping[Key, str], options: ReadOptions) -> Key | None:
    """For a station that holds surge, the one key whose folded description says so."""
    found = [
        key
        for key, text in described.items()
        if words.SURGE_NAME.search(text) and not words.FLAG_NAME.search(text)
    ]
    return found[0] if options.for_surge and len(found) == 1 else None


def preferred(items: Iterable[Key], *tests: Callable[[Key], object]) -> list[Key]:
    """Filter by each test in turn, skipping a test that no remaining item passes."""
    kept = list(items)
    for test in tests:
        kept = list(filter(test, kept)) or kept
    return kept
