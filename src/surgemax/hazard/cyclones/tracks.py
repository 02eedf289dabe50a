"""Cyclone tracks: the table that ships, or a user's IBTrACS or HURDAT2 file.

All come out as `storm, name, time, latitude, longitude, wind, rough`, in order of storm and time.
`wind` is the greatest one-minute wind in knots, and a `rough` time can be a day out.
"""

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Message, Weight
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import ZONE_OFFSETS
from surgemax.records.gauges.tables.header import read_header, zone_in
from surgemax.records.gauges.tables.table import Table
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import Unpacked
from surgemax.records.gauges.times.stamps import parse_stamps
from surgemax.records.gauges.vocabulary import BLANKS
from surgemax.records.side_files.opening import side_sources
from surgemax.records.side_files.table import SmallTable, find_table

SHIPPED = Path(__file__).parent / "data/tracks.parquet"
GALE = 34  # knots
TEN_MINUTE_SHARE = 0.88  # of the one-minute wind
# IBTrACS's other agencies whose winds are means over ten minutes; then the rest.
TEN_MINUTE_WINDS = tuple(
    f"{agency}_WIND" for agency in ("TOKYO", "REUNION", "BOM", "NADI", "WELLINGTON", "HKO", "KMA")
)
OTHER_WINDS = tuple(
    f"{agency}_WIND"
    for agency in ("NEWDELHI", "CMA", "WMO", "NEUMANN", "DS824", "TD9636", "TD9635", "MLC")
)
IBTRACS = {
    "SID": "storm",
    "NAME": "name",
    "ISO_TIME": "time",
    "LAT": "latitude",
    "LON": "longitude",
}
LIMITS = {"latitude": (-90, 90), "longitude": (-180, 360), "wind": (-9999, 300)}
REMEDY = "Give IBTrACS's CSV file or a HURDAT2 text file as it was downloaded"
# Faulty rows are skipped up to a share of all, or a few if they are at most a tenth.
FAULTY_SHARE, FEW_FAULTY = 0.01, 10
_WINDS = ("USA_WIND", *TEN_MINUTE_WINDS, *OTHER_WINDS)
_SPELLINGS = {"LATITUDE": "LAT", "LONGITUDE": "LON", "LONG": "LON", "TIME": "ISO_TIME"}
_STORM = re.compile(r"\s*([A-Z]{2}\d{6})\s*,([^,]*),\s*(\d+)[\s,]*")


@lru_cache(maxsize=1)
def shipped_tracks() -> pd.DataFrame:
    """The tracks in the package; data/README.md gives their source."""
    with pq.ParquetFile(SHIPPED, read_dictionary=["storm", "name"]) as file:
        table = file.read(use_threads=False).to_pandas(use_threads=False, ignore_metadata=True)
    tenths = {name: table[name] / 10 for name in ("latitude", "longitude")}
    return table.assign(**tenths).astype({"time": "datetime64[s]", "wind": float})


def read_tracks(path: Path, notes: Notes | None = None) -> pd.DataFrame:
    """The storms of a file that reached gale force, or whose winds are unknown."""
    parts = [
        _hurdat2(source) if _is_hurdat2(source) else _ibtracs(source)
        for source in side_sources(path, "cyclones.tracks")
    ]
    tracks = [tidy(part[0], path, notes, part[1]) for part in parts if part]
    if not tracks:
        raise _refusal(f"{path}, line 1: these are not cyclone tracks, with {', '.join(IBTRACS)}")
    whole = pd.concat(tracks).drop_duplicates(["storm", "time"])
    return whole.sort_values(["storm", "time"], ignore_index=True)


def tidy(
    cells: pd.DataFrame,
    path: Path,
    notes: Notes | None = None,
    faults: Mapping[int, str] | None = None,
) -> pd.DataFrame:
    """Check and convert the columns of tracks. The index has each row's line in the file.

    `faults` says, by line, what is already known to be wrong.
    """
    table = cells.assign(time=_times(cells["time"], path), rough=cells.get("rough", False))
    found = _faults(table["time"].isna(), cells["time"])
    found |= _faults(cells["storm"] == "", cells["storm"])
    for name, (low, high) in LIMITS.items():
        table[name] = _numbers(cells[name])
        blank = cells[name].isna() & (name == "wind")
        found |= _faults(~table[name].between(low, high) & ~blank, cells[name])
    found |= faults or {}
    table = table.drop(index=list(found), errors="ignore")
    table = table.drop_duplicates(["storm", "time", "latitude", "longitude"])
    repeated = table.duplicated(["storm", "time"])
    found |= dict.fromkeys(table.index[repeated], "the storm is in two places at this time")
    _skip(found, len(cells), path, notes or Notes())
    names = table["name"].fillna("").str.title().replace(["Unnamed", "Not_Named", "Not Named"], "")
    table = table.assign(name=names, wind=table["wind"].where(table["wind"] > 0))[~repeated]
    table = table[~(table.groupby("storm")["wind"].transform("max") < GALE)]
    if table["wind"].isna().all():
        raise _refusal(f"{path} holds no storm with winds of {GALE} knots, as under USA_WIND")
    table = table.sort_values(["storm", "time"])
    return table[["storm", "name", "time", *LIMITS, "rough"]].reset_index(drop=True)


def _refusal(text: str, code: str = "tracks_faulty") -> SurgemaxError:
    return SurgemaxError(f"{text}. {REMEDY}.", code=code)


def _faults(bad: pd.Series, cells: pd.Series) -> dict[int, str]:
    return {line: f"{str(cell)[:40]!r} is no {cells.name}" for line, cell in cells[bad].items()}


def _skip(faults: Mapping[int, str], rows: int, path: Path, notes: Notes) -> None:
    if not faults:
        return
    first = f"{path}, line {min(faults)}: {faults[min(faults)]}"
    if len(faults) > max(FAULTY_SHARE * rows, min(FEW_FAULTY, rows / 10)):
        raise _refusal(f"{first}. With {len(faults):,} faulty of {rows:,} rows, none is used")
    text = "Skipped {n} faulty row(s) of the cyclone tracks"
    notes.add(Message(text, Weight.REMARK, code="tracks_rows_skipped"), len(faults), first)


def _numbers(cells: pd.Series) -> pd.Series:
    if cells.dtype.kind not in "iuf":
        # Spreadsheets may write -23.6 as (23.6) or 23,6-.
        cells = cells.str.replace(",", ".").str.replace(r"^\((.+)\)$|^(.+)-$", r"-\1\2", regex=True)
    return pd.to_numeric(cells, errors="coerce").astype(float)


def _times(cells: pd.Series, path: Path) -> np.ndarray:
    """UTC, however the gauge reader can spell it. NaT where there is no time."""
    if cells.empty:
        return np.empty(0, "datetime64[s]")
    table, notes = Table(str(path), lines=cells.index.to_numpy()), Notes()
    try:
        stamps = parse_stamps(pa.array(cells.tolist()), table, "ISO_TIME", None, None, notes)
    except SurgemaxError as error:  # its remedy is a setting for gauges
        raise _refusal(str(error).rpartition(". ")[0] or str(error), "time_unclear") from None
    if any("two-digit years" in note for note in notes.sentences()):
        raise _refusal(f"{path} has two-digit years", "time_unclear")
    known = stamps.clock[~np.isnat(stamps.clock)]
    if len(known) > 1 and (known == known.astype("datetime64[D]")).all():
        raise _refusal(
            f"{path} has dates with no hours, which cannot time a storm", "tracks_no_hours"
        )
    return stamps.clock - np.nan_to_num(stamps.offset).astype(int).astype("timedelta64[s]")


def _column(heading: str) -> str:
    name = fold(re.sub(r"[(\[].*", "", heading)).upper().replace(" ", "_")
    return _SPELLINGS.get(name, name)


def _ibtracs(source: Unpacked) -> tuple[pd.DataFrame, dict[int, str]] | None:
    found = find_table(
        source,
        lambda names: IBTRACS.keys() - {"NAME"} <= set(map(_column, names)),
        lambda name: _column(name) in (*IBTRACS, "TRACK_TYPE", *_WINDS),
    )
    if found is None:
        return None
    names = list(map(_column, found.names))
    for name in names:
        found.only([at for at, other in enumerate(names) if other == name])
    _check_units(found, names)
    table = pd.DataFrame(found.rows.values(), list(found.rows), names, "str")
    # Some programs leave off each row's empty last cells.
    short = found.short if len(found.short) < len(table) / 10 else []
    faults = dict.fromkeys([*short, *found.long], "the row has too few or too many cells")
    faults |= {n: "this is no row" for n, text in found.asides.items() if text[:1] != "#"}
    if "TRACK_TYPE" in table:  # spurs are other agencies' versions of a storm
        table = table[~table["TRACK_TYPE"].str.contains("spur", case=False)]
    wind = pd.Series(np.nan, table.index)
    for name in filter(names.__contains__, _WINDS):
        cells = table[name][wind.isna() & ~table[name].str.lower().isin(BLANKS)]
        knots = _numbers(cells)
        faults |= _faults(knots.isna(), cells)
        share = TEN_MINUTE_SHARE if name in TEN_MINUTE_WINDS else 1
        wind = wind.fillna(knots.where(knots > 0) / share)
    table = table.assign(NAME=table.get("NAME", "")).rename(columns=IBTRACS)
    return table.assign(wind=wind.round()), faults


def _check_units(table: SmallTable, names: list[str]) -> None:
    """Refuse what is said to be in other than knots, degrees north and east, and UTC."""
    for at, name in enumerate(names):
        unit = fold(re.sub(r"^[^(\[]*", "", table.names[at]))
        if name in _WINDS and unit and not re.search(r"\b(?:kts?|knots?|kn)\b", unit):
            raise _refusal(f"{table.label}: {table.titles([at])} is not in knots")
        if name in ("LAT", "LON") and re.search(r"\b(?:w|west|s|south)\b", unit):
            raise _refusal(f"{table.label}: {table.titles([at])} is not in degrees north or east")
    zone = zone_in(table.names[names.index("ISO_TIME")]) or read_header(table.prose).zone
    if zone and ZONE_OFFSETS.get(zone.upper()) != 0:
        raise _refusal(f"{table.label} has its times in {zone}, not UTC", "time_unclear")


def _is_hurdat2(source: Unpacked) -> bool:
    lines = source.text[:2000].decode(errors="replace").replace('"', "").splitlines()
    return any(map(_STORM.fullmatch, lines))


def _hurdat2(source: Unpacked) -> tuple[pd.DataFrame, dict[int, str]]:
    rows, faults, storm, due, widths = {}, {}, ("", ""), 0, [0, 0]
    for line, content in enumerate(source.text.decode().replace('"', "").split("\n"), 1):
        cells = [cell.strip() for cell in content.split(",")]
        if not any(cells):
            continue
        if heading := _STORM.fullmatch(content):
            if due > 0:
                break
            storm, due = (heading[1], heading[2].strip()), int(heading[3])
            continue
        is_placed = len(cells) >= 7 and cells[4][-1:] in ("N", "S") and cells[5][-1:] in ("E", "W")
        if is_placed and due > 0:
            place = (re.sub(r"(.*)[SW]$", r"-\1", cell).rstrip("NE") for cell in cells[4:6])
            clock = cells[1].zfill(4)
            time = f"{cells[0][:4]}-{cells[0][4:6]}-{cells[0][6:]} {clock[:2]}:{clock[2:]}"
            rows[line] = (*storm, time, *place, cells[6] or None)
        elif storm[0]:
            faults[line] = "this is no line of HURDAT2"
        due, widths = due - 1, [widths[1], len(cells)]
    if due > 0 or (widths[1] < widths[0] and not source.text.endswith(b"\n")):
        raise SurgemaxError(
            f"{source.label} breaks off within the storm {storm[0]}. Download it again.",
            code="file_damaged",
        )
    columns = ["storm", "name", "time", *LIMITS]
    return pd.DataFrame(rows.values(), list(rows), columns, "str"), faults
