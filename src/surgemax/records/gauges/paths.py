"""Expand file names and globs the same way on the command line and in the workflow."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path

from surgemax.common.errors import SurgemaxError


def expand_paths(patterns: Sequence[str]) -> list[Path]:
    """Return the files that `patterns` name, sorted and each once."""
    found = {path.resolve(): path for pattern in patterns for path in _matches(str(pattern))}
    return sorted(found.values())


def _matches(pattern: str) -> list[Path]:
    # Unlike Path.expanduser, this leaves a name such as "~old.csv" alone instead of raising.
    literal = Path(os.path.expanduser(pattern))  # noqa: PTH111
    if literal.is_dir():
        raise SurgemaxError(
            f"{pattern!r} is a folder. Name its files, for example {literal / '*.csv'}."
        )
    if literal.exists():
        return [literal]
    # Path.glob takes no absolute pattern.
    matches = [Path(name) for name in glob.glob(str(literal), recursive=True)]  # noqa: PTH207
    if files := [path for path in matches if path.is_file()]:
        return files
    raise SurgemaxError(f"No file matches {pattern!r} (looking from {Path.cwd()}). Check the path.")
