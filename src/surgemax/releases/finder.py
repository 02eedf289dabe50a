"""Serve the old paths in `moved`. Importing `surgemax` installs the finder."""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from surgemax.releases.moved import FOLDERS, MOVED

_PACKAGE = Path(__file__).parents[1]
_WITH_LOST_NAMES = {key.partition(":")[0] for key in MOVED if ":" in key}


def _module(name: str) -> ModuleType:
    return import_module(f"surgemax.{name}")


def _with_its_folder(old: str) -> str | None:
    """Today's name of a module that has stayed in its folder, wherever that is now."""
    top, *rest = old.split(".")
    name = ".".join([FOLDERS.get(top, top), *rest])
    path = _PACKAGE.joinpath(*name.split("."))
    return name if path.with_suffix(".py").exists() or (path / "__init__.py").exists() else None


def _old_name(module: str, name: str) -> Any:
    if target := MOVED.get(f"{module}:{name}"):
        home, _, new_name = target.partition(":")
        return getattr(_module(home), new_name or name)
    if f"{module}.{name}" in MOVED:
        return _module(f"{module}.{name}")
    if module in MOVED and _with_its_folder(module) and not name.startswith("__"):
        return getattr(_module(MOVED[module]), name)  # a module that has become a package
    raise AttributeError(f"module 'surgemax.{module}' has no attribute {name!r}")


class _WithOldNames(SourceFileLoader):
    """Loads a module that is still there, but has lost names or become a package."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_old_name, self.name.removeprefix("surgemax."))


class OldPaths:
    """Finds the modules that the tables speak of, and loads those that are gone."""

    modules = frozenset(f"surgemax.{key.partition(':')[0]}" for key in MOVED)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        in_moved_folder = package == "surgemax" and old.partition(".")[0] in FOLDERS
        if not (name in self.modules or (in_moved_folder and _with_its_folder(old))):
            return None
        spec = None if in_moved_folder else PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        spec.loader = _WithOldNames(name, spec.origin)
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("surgemax.")
        stayed = _with_its_folder(old)
        home, lost = _module(stayed or MOVED[old]), partial(_old_name, old)
        if old in _WITH_LOST_NAMES and not stayed:  # several such may share one home
            public = {name: value for name, value in vars(home).items() if name[0] != "_"}
            vars(module).update(public, __getattr__=lost)
            return
        if stayed:
            vars(home)["__getattr__"] = lost
        # The very same module, so that setting one of its constants still has effect.
        sys.modules[module.__name__] = home
