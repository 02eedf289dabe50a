"""Write a stage's typed result as the files of a station's folder, and read it back."""

from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, get_args, get_type_hints

from surgemax.common.messages import Message
from surgemax.station.outputs.frames import read_frame, read_typed, write_frame
from surgemax.station.outputs.json_files import read_json, write_json
from surgemax.station.outputs.layout import Folder, account_path
from surgemax.station.result import Result

AnyResult = TypeVar("AnyResult", bound=Result)


def write_result(folder: Folder, result: Result) -> None:
    """Write its tables, and then its account, with the types that CSV would lose."""
    types = {}
    for name, table in result.tables().items():
        write_frame(folder / name, table)
        if name.endswith(".csv"):
            types[name] = " ".join(map(str, table.dtypes))
    write_json(account_path(folder, result.STAGE), result.account() | {"column_types": types})


def read_result(folder: Folder, kind: type[AnyResult], **unstored: Any) -> AnyResult:
    """Read what `write_result` wrote. The caller supplies the fields that are not stored."""
    account, hints = read_json(account_path(folder, kind.STAGE)), get_type_hints(kind)
    types = account.get("column_types", {})
    values = {
        name: read_typed(folder / file, types[file].split())
        if file in types
        else read_frame(folder / file)
        for name, file in kind.files().items()
    }
    for name in {field.name for field in fields(kind)} & set(account) - set(values):
        values[name] = _rebuilt(account[name], hints[name])
    if "messages" in account:
        values["notes"] = list(map(Message.from_row, account["messages"]))
    return kind(**values, **unstored)


def _rebuilt(value: Any, hint: Any) -> Any:
    """A dataclass from its facts, where the field holds one, alone or optionally."""
    for kind in (hint, *get_args(hint)):
        if isinstance(kind, type) and is_dataclass(kind) and value is not None:
            return kind(**value)
    return value
