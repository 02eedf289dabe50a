"""Read and write the rules' tables."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow.parquet as pq

from surgemax.common.atomic import atomic_path

TIME_COLUMNS = ("time", "start", "end")
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_frame(path: Path | str, frame: pd.DataFrame) -> None:
    """Write Parquet or CSV, by the name's ending, atomically."""
    with atomic_path(path) as partial:
        if Path(path).suffix == ".parquet":
            frame.to_parquet(partial, index=False, **_parquet_layout(frame))
        else:
            text = {
                name: frame[name].map(_inert) for name in frame.select_dtypes(["str", "object"])
            }
            frame.assign(**text).to_csv(
                partial,
                index=False,
                date_format="%Y-%m-%dT%H:%M:%SZ",
                float_format="%.12g",
                lineterminator="\n",
            )


def read_frame(path: Path | str) -> pd.DataFrame:
    """Read what `write_frame` wrote. Times come back as naive UTC seconds."""
    if Path(path).suffix == ".parquet":
        # `pd.read_parquet` would load Arrow's query engine, which takes longer than the reading.
        with pq.ParquetFile(path) as file:
            frame = file.read(use_threads=False).to_pandas(use_threads=False)
    else:
        frame = pd.read_csv(path, keep_default_na=False, na_values=[""])
        for name in frame.columns.intersection(TIME_COLUMNS):
            frame[name] = pd.to_datetime(frame[name], utc=True).dt.tz_localize(None)
    return frame.astype(dict.fromkeys(frame.columns.intersection(TIME_COLUMNS), "datetime64[s]"))


def read_typed(path: Path | str, types: Sequence[str]) -> pd.DataFrame:
    """A CSV file of `write_frame`'s as it was in memory, given its columns' types."""
    frame = pd.read_csv(path, dtype=str, keep_default_na=False, skip_blank_lines=False)
    for name, kind in zip(frame, types, strict=True):
        cells = frame[name]
        if kind in ("str", "object"):
            cells = cells.map(_as_typed)
        elif kind == "bool":
            cells = cells == "True"
        else:
            cells = cells.str.removesuffix("Z").replace("", None).astype(object)
        frame[name] = cells.astype(kind)
    return frame


def _parquet_layout(frame: pd.DataFrame) -> dict[str, Any]:
    """Lossless, and a third of the plain size: times are regular, and gauges round their levels."""
    rounded = [name for name in frame if name == "level"]
    encodings = dict.fromkeys(frame.select_dtypes("datetime"), "DELTA_BINARY_PACKED")
    encodings |= dict.fromkeys(
        frame.select_dtypes("float").columns.drop(rounded, errors="ignore"), "BYTE_STREAM_SPLIT"
    )
    return {"compression": "zstd", "use_dictionary": rounded, "column_encoding": encodings}


def _inert(cell: object) -> object:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell


def _as_typed(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and cell[1:].startswith(FORMULA_STARTS) else cell
