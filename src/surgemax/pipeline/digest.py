"""A digest of the library code that a script uses.

Snakemake notices edits to a script but not to the package that it imports. Each rule passes this
digest as a parameter, so that an edit reruns the rules whose scripts reach it, and no others.
"""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
DATA_SUFFIXES = (".csv", ".j2", ".css", ".parquet", ".npz")
# Patterns, because parsing the package would cost every start of Snakemake a second.
IMPORT = re.compile(r"\b(?:from|import) surgemax\.([\w.]+)(?: import (\([^)]*\)|.*))?")
DATA_FILE = re.compile(rf'"([\w./]+(?:{"|".join(map(re.escape, DATA_SUFFIXES))}))"')


def code_digest(script: Path, *modules: Path) -> str:
    """A hash of `modules`, of all that they and `script` import, and of their data files."""
    digest = hashlib.sha256()
    for path in sorted(files_used(script).union(modules, *map(files_used, modules))):
        digest.update(_contents(path))
    return digest.hexdigest()[:16]


def files_used(script: Path) -> set[Path]:
    """The package's files that `script` depends on."""
    used: set[Path] = set()
    waiting = [script]
    while waiting:
        found = _used_directly(waiting.pop()) - used
        used |= found
        waiting += [path for path in found if path.suffix in (".py", ".j2")]
    return used


@cache
def _contents(path: Path) -> bytes:
    return path.read_bytes()


@cache
def _used_directly(path: Path) -> frozenset[Path]:
    text = _contents(path).decode()
    # A template names others as its loader does, from the folder above.
    folder = path.parents[1] if path.suffix == ".j2" else path.parent
    candidates = [*(folder / name for name in DATA_FILE.findall(text)), *_imported(text)]
    return frozenset(candidate for candidate in set(candidates) if candidate.is_file())


def _imported(text: str) -> Iterator[Path]:
    for module, names in IMPORT.findall(text):
        path = PACKAGE.joinpath(*module.split("."))
        yield path.with_suffix(".py")
        if path.is_dir():
            yield from (path / f"{name}.py" for name in re.findall(r"\w+", names))
