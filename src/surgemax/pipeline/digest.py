"""A digest of the library code that a script uses.

Snakemake notices edits to a script but not to the package that it imports. Each rule passes this
digest as a parameter, so that an edit reruns the rules whose scripts reach it, and no others.
"""

import ast
import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
DATA_SUFFIXES = (".csv", ".j2", ".css")


def code_digest(script: Path) -> str:
    """A hash of the modules that `script` imports, however indirectly, and of their data files."""
    digest = hashlib.sha256()
    for path in sorted(files_used(script)):
        digest.update(path.read_bytes())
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
def _used_directly(path: Path) -> frozenset[Path]:
    if path.suffix == ".j2":
        names = re.findall(r'"templates/([\w.]+)"', path.read_text(encoding="utf-8"))
        return frozenset(path.with_name(name) for name in names)
    candidates = _mentions(ast.parse(path.read_bytes()), path.parent)
    return frozenset(candidate for candidate in candidates if candidate.is_file())


def _mentions(tree: ast.AST, folder: Path) -> Iterator[Path]:
    for node in ast.walk(tree):
        modules = []
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules = [f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Constant) and str(node.value).endswith(DATA_SUFFIXES):
            yield folder / str(node.value)
        for module in modules:
            if module.startswith(f"{PACKAGE.name}."):
                yield PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")
