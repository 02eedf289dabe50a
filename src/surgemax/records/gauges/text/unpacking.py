"""Open a file, whatever it is packed in, as one or more UTF-8 texts."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges import limits
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.passing import raise_if_passing
from surgemax.records.gauges.text.decoding import to_utf8
from surgemax.records.gauges.text.workbook import sheet_texts

_COMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh9": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF document",
}
_NETCDF = (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")
_DEEPEST_NESTING = 3
_BLOCK = 1 << 24


@dataclass(frozen=True)
class Unpacked:
    """UTF-8 text with LF line ends. A `bundled` one (zip member, sheet) need not hold data.

    NetCDF and Parquet files are not text: `text` then holds their bytes.
    """

    label: str
    text: bytes
    bundled: bool = False
    is_netcdf: bool = False
    is_parquet: bool = False


def open_sources(path: Path, notes: Notes) -> Iterator[Unpacked]:
    """Yield the texts in `path`, which is recognised by its content and not by its name."""
    try:
        _check_size(path.stat().st_size, str(path))
        with path.open("rb") as stream:
            data = _read_limited(stream, str(path))
    except (OSError, MemoryError) as error:
        raise_if_passing(error, str(path))
        cause = getattr(error, "strerror", error)
        raise SurgemaxError(
            f"Cannot read {path}: {cause}. Check the path.", code="no_file"
        ) from error
    try:
        yield from _unpack(data, str(path), notes, bundled=False, depth=0)
    except (*_DAMAGE, MemoryError) as error:
        raise_if_passing(error, str(path))
        raise SurgemaxError(
            f"{path} cannot be unpacked ({error}). Download it again, or unpack it yourself.",
            code="damaged",
        ) from error


def _unpack(data: bytes, label: str, notes: Notes, bundled: bool, depth: int) -> Iterator[Unpacked]:
    if depth > _DEEPEST_NESTING:
        raise SurgemaxError(
            f"{label} is an archive within archives. Unpack it first.", code="unknown_format"
        )
    opener = next((op for magic, op in _COMPRESSORS.items() if data.startswith(magic)), None)
    if opener:
        inner = _read_limited(opener(io.BytesIO(data)), label)
        yield from _unpack(inner, label, notes, bundled, depth + 1)
    elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield from _unzip(data, label, notes, depth)
    elif data.startswith(_NETCDF):
        yield Unpacked(label, data, bundled, is_netcdf=True)
    elif data.startswith(b"PAR1"):
        yield Unpacked(label, data, bundled, is_parquet=True)
    elif (text := _as_text(data, notes)) is not None:
        yield Unpacked(label, text, bundled)
    elif bundled:
        notes.add("Skipped {n} archive member(s) other than text", first=label, code="skipped_part")
    else:
        kinds = (kind for magic, kind in _OTHER_FORMATS.items() if data.startswith(magic))
        raise SurgemaxError(
            f"{label} is {next(kinds, 'not text, or is in a format that cannot be read')}. "
            "Save the times and levels as CSV or .xlsx.",
            code="unknown_format",
        )


def _as_text(data: bytes, notes: Notes) -> bytes | None:
    return None if data.startswith(tuple(_OTHER_FORMATS)) else to_utf8(data, notes)


def _unzip(data: bytes, label: str, notes: Notes, depth: int) -> Iterator[Unpacked]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(sum(member.file_size for member in archive.infolist()), label)
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            for title, sheet in sheet_texts(data, label):
                yield Unpacked(f"{label} (sheet {title})", to_utf8(sheet, notes) or b"", True)
            return
        if "content.xml" in names and "mimetype" in names:
            raise SurgemaxError(
                f"{label} is an OpenDocument file. Save it as CSV or .xlsx.", code="unknown_format"
            )
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if member.is_dir() or PurePosixPath(member.filename).name.startswith("."):
                continue  # folders, and the resource forks that macOS adds
            inner = archive.read(member)
            yield from _unpack(inner, f"{label}/{member.filename}", notes, True, depth + 1)


def _read_limited(stream: IO[bytes], label: str) -> bytes:
    data = io.BytesIO()
    while block := stream.read(_BLOCK):
        data.write(block)
        _check_size(data.tell(), label)
    return data.getvalue()


def _check_size(size: int, label: str) -> None:
    if size > limits.LARGEST_FILE:
        raise SurgemaxError(
            f"{label} holds more than {limits.LARGEST_FILE / 1e9:g} GB, the limit for one file. "
            "Split it, or keep only the time and level columns.",
            code="too_large",
        )
