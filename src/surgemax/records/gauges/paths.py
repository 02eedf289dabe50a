"""Expand file names and globs the same way on the command line and in the workflow."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.passing import passing_faults


def expand_paths(patterns: Sequence[str]) -> list[Path]:
    """Return the files that `patterns` name, sorted and each once."""
    found: dict[Path, Path] = {}
    for pattern in map(str, patterns):
        with passing_faults(pattern):
            found |= {path.resolve(): path for path in _matches(pattern)}
    return sorted(found.values())


def _matches(pattern: str) -> list[Path]:
    # Unlike Path.expanduser, this leaves a name such as "~old.csv" alone instead of raising.
    literal = Path(os.path.expanduser(pattern))  # noqa: PTH111
    if literal.is_dir():
        raise SurgemaxError(
            f"{pattern!r} is a folder. Name its files, for example {literal / '*.csv'}.",
            code="is_folder",
        )
    if literal.exists():
        return [literal]
    # Path.glob takes no absolute pattern.
    matches = [Path(name) for name in glob.glob(str(literal), recursive=True)]  # noqa: PTH207
    if files := [path for path in matches if path.is_file()]:
        return files
    # A glob passes over a folder that it may not list, which is not the same as an empty one.
    os.scandir(next(folder for folder in literal.absolute().parents if folder.is_dir())).close()
    raise SurgemaxError(
        f"No file matches {pattern!r} (looking from {Path.cwd()}). Check the path.", code="no_file"
    )
