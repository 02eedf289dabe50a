"""Open a side file as the gauge reader would, and tell its damage from a fault of the machine."""

from pathlib import Path

from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.text.unpacking import Unpacked, open_sources

_NO_SUCH_FILE = (FileNotFoundError, NotADirectoryError, IsADirectoryError)


def side_sources(path: Path, key: str) -> list[Unpacked]:
    """The texts, sheets or NetCDF bytes in the file that the setting `key` names."""
    try:
        with path.expanduser().open("rb"):
            pass
    except _NO_SUCH_FILE as error:
        raise SurgemaxError(
            f"Cannot open `{key}`, {path}: {error.strerror}. Check the path.", code="file_missing"
        ) from None
    try:
        sources = list(open_sources(path.expanduser(), Notes()))
    except PassingError as error:  # raw, so that no stage stores it as a fault of the file
        raise (error.__cause__ or error) from None
    except ValueError as error:
        # The gauge reader's remedy is about times and levels.
        raise damaged(key, path, str(error).rpartition(". ")[0] or str(error)) from None
    for source in sources:
        if not (source.is_netcdf or source.is_parquet) and (at := source.text.find(b"\0")) >= 0:
            line = source.text.count(b"\n", 0, at) + 1
            raise damaged(key, path, f"line {line} holds a NUL character")
    if not any(source.text and not source.text.isspace() for source in sources):
        raise damaged(key, path, "it is empty from line 1 on")
    return sources


def damaged(key: str, path: Path | str, cause: str) -> SurgemaxError:
    """The refusal of a file that is corrupt, cut short or not text."""
    return SurgemaxError(
        f"Cannot read `{key}`, {path}: {cause.replace(str(path), 'it')}. It may be damaged or cut "
        "short: download it again, or save it as CSV.",
        code="file_damaged",
    )
