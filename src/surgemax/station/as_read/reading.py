"""Read a station's files, downloads or series."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from surgemax.common.errors import SurgemaxError
from surgemax.records.catalogue.faults import fault_messages
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.paths import expand_paths
from surgemax.records.gauges.read import read_gauge
from surgemax.records.gauges.record import Record
from surgemax.station.as_read.source import Source

Years = Sequence[int] | None

UNSTATED_IN_REPLIES: dict[str, dict[str, Any]] = {
    "noaa": {"timezone": "UTC", "units": "m"},
    "uhslc": {"timezone": "UTC", "units": "mm"},
}


def from_files(patterns: Sequence[str], options: ReadOptions, years: Years) -> Source:
    """The files that the paths or globs name."""
    paths = expand_paths(patterns)
    source = from_record(read_gauge(paths, options), years)
    # A file that was fetched from GESLA by hand is named after its record.
    faults = [m for path in paths for m in fault_messages("gesla", path.name.partition(".")[0])]
    sources = [_describe_file(path) for path in paths]
    return replace(source, sources=sources, notes=[*faults, *source.notes])


def from_download(
    download: Mapping[str, Any], service: str, options: ReadOptions, years: Years
) -> Source:
    """The files of a `Download`, as it is stored. What the service said of them comes first."""
    unstated = UNSTATED_IN_REPLIES.get(service, {})
    options = replace(options, **{key: getattr(options, key) or unstated[key] for key in unstated})
    # The pieces are surely one station's, so pieces whose tides differ are a fault to be flagged.
    record = read_gauge([Path(name) for name in download["files"]], options, compare_tides=False)
    source = from_record(record, years)
    keys = ("name", "latitude", "longitude", "datum", "sources", "terms", "citation")
    known = {key: download[key] for key in keys if download.get(key) is not None}
    # Stored notes are plain text, so the warning gets its weight again. A record has its folder.
    faults = fault_messages(service, Path(download["files"][0]).parent.name)
    said = [*faults, *(note for note in download["notes"] if note not in faults)]
    return replace(source, **known, notes=[*said, *source.notes])


def from_record(record: Record, years: Years) -> Source:
    """A record that has been read, cut to the first and last of `years`."""
    series, notes, highest = record.series, list(record.notes), {}
    if years:
        wanted = series["time"].dt.year.between(*years)
        if not wanted.any():
            first, last = series["time"].dt.year.iloc[[0, -1]]
            raise SurgemaxError(
                f"`years` is {list(years)}, but the record covers {first}-{last}. Change `years`."
            )
        if not wanted.all():
            notes.append(f"Left out {(~wanted).sum():,} values outside {years[0]}-{years[1]}.")
        rest = series[~wanted]
        peaks = rest.loc[rest["level"].groupby(rest["time"].dt.year).idxmax()]
        highest = {f"{peak.time:%Y-%m-%d}": peak.level for peak in peaks.itertuples()}
        series = series[wanted].reset_index(drop=True)
    return Source(
        hourly=series,
        name=record.name,
        latitude=record.latitude,
        longitude=record.longitude,
        datum=record.datum,
        highest_left_out=highest,
        notes=notes,
    )


def _describe_file(path: Path) -> dict[str, str]:
    with path.open("rb") as stream:
        return {"file": str(path), "sha256": hashlib.file_digest(stream, "sha256").hexdigest()}
