"""A command-line flag for every setting of a station, made from the config's model."""

import argparse
from collections.abc import Iterator
from typing import Any, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from surgemax.common.errors import SurgemaxError
from surgemax.config.base import section_of
from surgemax.config.floods import read_floods
from surgemax.config.keywords import Keywords
from surgemax.config.reading import Reading
from surgemax.config.settings import StationSettings

# `files` and the reading keys have flags already, and the next six are made by hand. The last
# two do nothing for one station.
WITHOUT_FLAG = {
    "files",
    *Reading.model_fields,
    "floods",
    "shift",
    "output_datum",
    "neighbours",
    "thresholds",
    "accept",
    "quality.exclude_flags",
    "figures.station",
}
PAIRS = {
    **dict.fromkeys(("years", "epoch", "design.life", "design.baseline"), ("FIRST", "LAST")),
    **dict.fromkeys(("exclude", "keep"), ("START", "END")),
}


def add_setting_flags(parser: argparse.ArgumentParser) -> None:
    """`water.rise` becomes --water-rise. Values stay text, for the model to check."""
    own, shared = (parser.add_argument_group(title) for title in ("the station", "the analysis"))
    for key, field in _settings(Keywords):
        options: dict[str, Any] = {"metavar": "VALUE"}
        if key in PAIRS:
            repeated = get_origin(field.annotation) is list
            options = {"nargs": 2, "metavar": PAIRS[key], "action": "append" if repeated else None}
        elif list in map(get_origin, (field.annotation, *get_args(field.annotation))):
            options = {"nargs": "+", "metavar": "VALUE", "action": "extend"}
        text = (field.description or "").replace("`", "").replace("%", "%%")
        if not field.is_required() and field.default not in (None, []) and key != "id":
            text += f" Default: {field.default}."
        group = shared if key.partition(".")[0] in StationSettings.model_fields else own
        flag = "--" + key.replace(".", "-").replace("_", "-")
        group.add_argument(flag, dest=f"setting.{key}", help=text, **options)
    own.add_argument(
        "--flood",
        nargs=2,
        action="append",
        default=[],
        metavar=("TIME", "LEVEL"),
        help="A flood that the gauge missed: its UTC time or date, and its level in metres on the "
        "record's datum. 4.9:5.2 is a range, 4.9: at least, :3.1 at most. May be repeated.",
    )
    own.add_argument("--floods", metavar="CSV", help="A file of floods, with time and level.")
    _add_site_flags(own)


def _add_site_flags(own: argparse._ArgumentGroup) -> None:
    own.add_argument(
        "--output-datum",
        nargs="+",
        metavar=("NAME", "HEIGHT"),
        help="The zero of all water levels: MSL, MHHW or MLLW, or a name and that datum's height "
        "in metres above the record's zero.",
    )
    own.add_argument(
        "--neighbours",
        "--neighbour",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="Records of gauges nearby, a file or quoted glob each, with zone and unit stated.",
    )
    for flag, words, meaning in (
        ("--shift", ("FROM", "TO", "METRES"), "Add this to a stretch; - is the record's end."),
        ("--threshold", ("NAME", "METRES"), "A level on the output datum, for flood days."),
        ("--accept", ("CODE", "WHY"), "A reason for review that does not stand."),
    ):
        text = f"{meaning} May be repeated."
        own.add_argument(flag, nargs=len(words), action="append", metavar=words, help=text)


def settings_from(arguments: argparse.Namespace) -> dict[str, Any]:
    """The flags that were given, as keywords for the model."""
    settings: dict[str, Any] = {}
    for name, value in vars(arguments).items():
        if name.startswith("setting.") and value is not None:
            *section, key = name.split(".")[1:]
            (settings.setdefault(section[0], {}) if section else settings)[key] = value
    floods = [{"time": time, "level": _level(level)} for time, level in arguments.flood]
    if floods or arguments.floods:
        settings["floods"] = [*floods, *(read_floods(arguments.floods) if arguments.floods else [])]
    return settings | _site_settings(arguments)


def _site_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    name, *height = arguments.output_datum or [None]
    if len(height) > 1:
        raise SurgemaxError("--output-datum takes a name and a height. Quote a name with spaces.")
    shifts = ([None if word == "-" else word for word in shift] for shift in arguments.shift or ())
    given = {
        "output_datum": name and dict(zip(("name", "height"), (name, *height), strict=False)),
        "shift": [dict(zip(("from", "to", "by"), shift, strict=True)) for shift in shifts],
        "neighbours": arguments.neighbours,
        "thresholds": _by_name(arguments.threshold or [], "--threshold"),
        "accept": _by_name(arguments.accept or [], "--accept"),
    }
    return {key: value for key, value in given.items() if value}


def _by_name(pairs: list[tuple[str, str]], flag: str) -> dict[str, str]:
    if len(named := dict(pairs)) < len(pairs):
        raise SurgemaxError(f"{flag} is given twice for one name. Keep one.")
    return named


def _level(text: str) -> str | list[str | None]:
    return [end or None for end in text.split(":")] if ":" in text else text


def _settings(model: type[BaseModel], prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    for name, field in model.model_fields.items():
        if prefix + name not in WITHOUT_FLAG:
            section = section_of(field)
            yield from _settings(section, f"{name}.") if section else [(prefix + name, field)]
