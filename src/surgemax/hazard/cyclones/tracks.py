"""Cyclone tracks: the table that ships, or a user's IBTrACS or HURDAT2 file.

All come out as `storm, name, time, latitude, longitude, wind, rough`, in order of storm and time.
`wind` is the greatest one-minute wind in knots, and a `rough` time can be a day out.
"""

import gzip
import re
from functools import lru_cache
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from surgemax.common.errors import SurgemaxError

SHIPPED = Path(__file__).parent / "data/tracks.parquet"
GALE = 34  # knots
TEN_MINUTE_SHARE = 0.88  # of the one-minute wind
# IBTrACS's other agencies whose winds are means over ten minutes; then the rest.
TEN_MINUTE_WINDS = ("TOKYO_WIND", "REUNION_WIND", "BOM_WIND", "NADI_WIND", "WELLINGTON_WIND")
OTHER_WINDS = ("NEWDELHI_WIND", "WMO_WIND")
IBTRACS = {
    "SID": "storm",
    "NAME": "name",
    "ISO_TIME": "time",
    "LAT": "latitude",
    "LON": "longitude",
}
LIMITS = {"latitude": (-90, 90), "longitude": (-180, 360), "wind": (-999, 300)}
REMEDY = "Give IBTrACS's CSV file or a HURDAT2 text file as it was downloaded"


@lru_cache(maxsize=1)
def shipped_tracks() -> pd.DataFrame:
    """The tracks in the package; data/README.md gives their source."""
    with pq.ParquetFile(SHIPPED, read_dictionary=["storm", "name"]) as file:
        table = file.read(use_threads=False).to_pandas(use_threads=False, ignore_metadata=True)
    tenths = {name: table[name] / 10 for name in ("latitude", "longitude")}
    return table.assign(**tenths).astype({"time": "datetime64[s]", "wind": float})


def read_tracks(path: Path) -> pd.DataFrame:
    """The storms of a file that reached gale force, or whose winds are unknown."""
    try:
        with path.open("rb") as stream:
            zipped = stream.read(2) == b"\x1f\x8b"
        with (gzip.open if zipped else open)(path, "rt", encoding="utf-8-sig") as text:
            first = text.readline()
            text.seek(0)
            if re.match(r"\s*[A-Z]{2}\d{6},", first):
                cells = _hurdat2(text.read(), path)
            elif set(IBTRACS) <= {cell.strip('" \n') for cell in first.split(",")}:
                cells = _ibtracs(path, zipped)
            else:
                raise SurgemaxError(f"{path}, line 1: these are not cyclone tracks. {REMEDY}.")
    except SurgemaxError:
        raise
    except (OSError, EOFError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error).strip()
        raise SurgemaxError(f"Cannot read `cyclones.tracks`, {path}: {cause}. {REMEDY}.") from None
    return tidy(cells, path)


def tidy(cells: pd.DataFrame, path: Path) -> pd.DataFrame:
    """Check and convert the columns of tracks. The index has each row's line in the file."""
    times = pd.to_datetime(cells["time"], format="ISO8601", errors="coerce")
    _refuse(times.isna(), cells["time"], path)
    table = cells.assign(time=times.astype("datetime64[s]"), rough=cells.get("rough", False))
    for name, (low, high) in LIMITS.items():
        table[name] = pd.to_numeric(cells[name], errors="coerce")
        blank = cells[name].isna() & (name == "wind")
        _refuse(~table[name].between(low, high) & ~blank, cells[name], path)
    names = table["name"].fillna("").str.title().replace(["Unnamed", "Not_Named"], "")
    table = table.assign(name=names, wind=table["wind"].where(table["wind"] > 0))
    table = table[~(table.groupby("storm")["wind"].transform("max") < GALE)]
    if table["wind"].isna().all():
        raise SurgemaxError(f"{path} holds no storm with winds of {GALE} knots. {REMEDY}.")
    table = table.drop_duplicates(["storm", "time"]).sort_values(["storm", "time"])
    return table[["storm", "name", "time", *LIMITS, "rough"]].reset_index(drop=True)


def _refuse(bad: pd.Series, cells: pd.Series, path: Path) -> None:
    if bad.any():
        line = bad.idxmax()
        raise SurgemaxError(f"{path}, line {line}: {cells[line]!r} is no {cells.name}. {REMEDY}.")


def _ibtracs(path: Path, zipped: bool) -> pd.DataFrame:
    wanted = {*IBTRACS, "TRACK_TYPE", "USA_WIND", *TEN_MINUTE_WINDS, *OTHER_WINDS}
    table = pd.read_csv(
        path,
        usecols=lambda name: name in wanted,
        dtype=str,
        keep_default_na=False,
        na_values=["", " "],
        compression="gzip" if zipped else None,
    )
    table.index += 2
    table = table[table["SID"].notna()]  # the row of units has none
    if "TRACK_TYPE" in table:  # spurs are other agencies' versions of a storm
        table = table[~table["TRACK_TYPE"].str.contains("spur", case=False, na=False)]
    wind = pd.Series(np.nan, table.index)
    for name in (each for each in ("USA_WIND", *TEN_MINUTE_WINDS, *OTHER_WINDS) if each in table):
        knots = pd.to_numeric(table[name], errors="coerce")
        _refuse(knots.isna() & table[name].notna(), table[name], path)
        wind = wind.fillna(knots / (TEN_MINUTE_SHARE if name in TEN_MINUTE_WINDS else 1))
    return table.rename(columns=IBTRACS).assign(wind=wind.round())


def _hurdat2(text: str, path: Path) -> pd.DataFrame:
    rows, storm, due = {}, ["", ""], 0
    for line, content in enumerate(text.rstrip().splitlines(), 1):
        cells = [cell.strip() for cell in content.split(",")]
        if not due and len(cells) >= 3 and cells[2].isdigit():
            storm, due = cells[:2], int(cells[2])
        elif due and len(cells) >= 7:
            place = (re.sub(r"(.*)[SW]$", r"-\1", cell).rstrip("NE") for cell in cells[4:6])
            rows[line], due = (*storm, f"{cells[0]}T{cells[1]:0>4}", *place, cells[6]), due - 1
        elif any(cells):
            raise SurgemaxError(f"{path}, line {line}: this is no line of HURDAT2. {REMEDY}.")
    if due:
        raise SurgemaxError(f"{path} breaks off within the storm {storm[0]}. Download it again.")
    return pd.DataFrame(rows.values(), list(rows), ["storm", "name", "time", *LIMITS])
