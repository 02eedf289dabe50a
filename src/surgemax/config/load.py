"""Read config files over the defaults, and say where a mistake is."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from surgemax.common.errors import SurgemaxError
from surgemax.config.base import section_of
from surgemax.config.settings import Settings

Model = TypeVar("Model", bound=BaseModel)
Key = tuple[str | int, ...]
Places = dict[Key, str]  # where each key was written
SECTIONS = {
    name for name, field in Settings.model_fields.items() if isinstance(field.default, BaseModel)
}


def load_settings(files: Sequence[Path], overrides: Mapping[str, Any] | None = None) -> Settings:
    """Lay the files, then the overrides, over the defaults. Mappings merge; lists replace."""
    merged: dict[str, Any] = {}
    places: Places = {}
    for path in files:
        merged = _merge(merged, read_config(Path(path), places))
    places |= {(key,): "--config" for key in overrides or {}}
    return validated(Settings, _merge(merged, overrides or {}), places)


def validated(model: type[Model], values: Mapping[str, Any], places: Places | None = None) -> Model:
    """The model of `values`, or a plain error for every mistake, with its place if known."""
    try:
        return model.model_validate(values)
    except ValidationError as invalid:
        lines = (_place_of(e["loc"], places) + _describe(e, model) for e in invalid.errors())
        raise SurgemaxError("\n".join(lines)) from None


def read_config(path: Path, places: Places) -> dict[str, Any]:
    """One file's settings as typed. `places` is told where each was written."""
    try:
        with path.open("rb") as stream:
            root = yaml.compose(stream, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except OSError as error:
        raise SurgemaxError(f"Cannot open {path}: {error.strerror}.") from None
    except yaml.YAMLError as error:
        raise SurgemaxError(
            f"{path} is not valid YAML: {error}\nIndent with spaces, put text that holds : or # or "
            "starts with a symbol in single quotes, and save the file as UTF-8."
        ) from None
    values = {} if root is None else _plain(root, (), path, places)
    if not isinstance(values, dict):
        raise SurgemaxError(
            f"{path} must hold `key: value` settings. `surgemax init` writes an example."
        )
    return values


def _plain(node: yaml.Node, key: Key, path: Path, places: Places) -> Any:
    """Scalars stay as typed, for the model to convert: YAML would read 00065 as 53."""
    if isinstance(node, yaml.ScalarNode):
        return None if node.tag.endswith(":null") else node.value
    if isinstance(node, yaml.SequenceNode):
        places |= {(*key, i): _place(path, item) for i, item in enumerate(node.value)}
        return [_plain(item, (*key, i), path, places) for i, item in enumerate(node.value)]
    inherited: dict[str, Any] = {}
    mapping: dict[str, Any] = {}
    for name, value in node.value:
        if name.tag.endswith(":merge"):
            parents = _plain(value, key, path, places)
            for parent in parents if isinstance(parents, list) else [parents]:
                inherited = _merge(parent, inherited)
            continue
        text = str(name.value)
        if text in mapping:
            raise SurgemaxError(f"{_place(path, name)}: `{text}` is given twice. Keep one.")
        places[*key, text] = _place(path, name)
        mapping[text] = _plain(value, (*key, text), path, places)
    # A section whose lines are all commented out keeps its defaults.
    return inherited | {k: v for k, v in mapping.items() if v is not None or k not in SECTIONS}


def _place(path: Path, node: yaml.Node) -> str:
    return f"{path}, line {node.start_mark.line + 1}"


def _merge(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for name, value in over.items():
        nested = isinstance(value, Mapping) and isinstance(merged.get(name), Mapping)
        merged[name] = _merge(merged[name], value) if nested else value
    return merged


def _place_of(key: Key, places: Places | None) -> str:
    if places is None:
        return ""
    found = (places[key[:n]] for n in range(len(key), 0, -1) if key[:n] in places)
    return f"{next(found, 'config')}: "


def _describe(error: Mapping[str, Any], model: type[BaseModel]) -> str:
    key = error["loc"]
    name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(
        "."
    )
    if error["type"] == "extra_forbidden":
        known = _keys_at(key[:-1], model)
        guess = get_close_matches(key[-1], known, 1)
        remedy = (
            f"Did you mean `{guess[0]}`?" if guess else f"The keys here are: {', '.join(known)}."
        )
        return f"unknown key `{name}`. {remedy}"
    if error["type"] == "missing":
        return f"`{name}` is missing. Add it."
    if error["type"] == "model_type":
        return f"`{name}` must hold `key: value` lines, from: {', '.join(_keys_at(key, model))}."
    message = error["msg"].removeprefix("Value error, ").rstrip(".")
    given = "" if error["type"] == "value_error" else f", not {str(error['input'])[:60]!r}"
    return f"{f'`{name}`: ' if name else ''}{message}{given}."


def _keys_at(key: Key, model: type[BaseModel]) -> list[str]:
    for part in key:
        if isinstance(part, str):
            model = section_of(model.model_fields[part]) or model
    return [field.alias or name for name, field in model.model_fields.items()]
