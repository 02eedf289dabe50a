"""Write a stage's typed result as the files of a station's folder, and read it back."""

from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import TypeVar, get_type_hints

from surgemax.common.messages import Message
from surgemax.station.outputs.frames import read_frame, write_frame
from surgemax.station.outputs.json_files import read_json, write_json
from surgemax.station.outputs.layout import account_path
from surgemax.station.result import Result

AnyResult = TypeVar("AnyResult", bound=Result)


def write_result(folder: Path, result: Result) -> None:
    """Write its tables, and then its account."""
    for name, table in result.tables().items():
        write_frame(folder / name, table)
    write_json(account_path(folder, result.STAGE), result.account())


def read_result(folder: Path, kind: type[AnyResult]) -> AnyResult:
    """Read what `write_result` wrote, for a kind that has no unstored fields."""
    account, hints = read_json(account_path(folder, kind.STAGE)), get_type_hints(kind)
    values = {name: read_frame(folder / file) for name, file in kind.files().items()}
    for name in {field.name for field in fields(kind)} & set(account) - set(values):
        hint = hints[name]
        nested = isinstance(hint, type) and is_dataclass(hint)
        values[name] = hint(**account[name]) if nested else account[name]
    if "messages" in account:
        values["notes"] = list(map(Message.from_row, account["messages"]))
    return kind(**values)
