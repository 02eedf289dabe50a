"""`surgemax.read` and `surgemax.analyse`."""

import os
import sys
from collections.abc import Callable
from dataclasses import asdict, fields
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.config.keywords import Keywords
from surgemax.config.load import validated
from surgemax.config.reading import Reading
from surgemax.config.settings import StationSettings
from surgemax.records.gauges.memory import as_series, read_series
from surgemax.records.gauges.options import ReadOptions, holding
from surgemax.records.gauges.paths import expand_paths
from surgemax.records.gauges.read import read_gauge
from surgemax.station.analysis.nearby import Nearby, nearby_gauges
from surgemax.station.analysis.result import Analysis
from surgemax.station.as_read.reading import from_download, from_files, from_record
from surgemax.station.as_read.source import Source


def read(source: Any, **options: Any) -> pd.Series:
    """Read one station's levels as an hourly Series: UTC index, metres, valid hours only.

    Parameters
    ----------
    source
        A path or glob, a list of them, a pandas Series with a time index, or an xarray DataArray.
    **options
        What the source leaves unsaid, as in the config: `timezone`, `units`, `level_column`...

    The result's `attrs` hold the station's name, position and datum, and `notes` of what was
    detected, assumed and dropped.
    """
    chosen, patterns = _read_options(validated(Reading, options)), _patterns(source)
    if patterns is None:
        return as_series(read_series(source, chosen))
    return as_series(read_gauge(expand_paths(patterns), chosen))


def analyse(source: Any = None, **settings: Any) -> Analysis:
    """Read one station, and return its analysis, whose tables are computed when first asked for.

    Parameters
    ----------
    source
        As for `read`. Leave it out to download with `service` and `record`, into `data/`.
    **settings
        Any key of a station and any key that stations share, as in the config. A section is a
        dict: `latitude=41.8, return_periods=[20, 100], water={"rise": 0.5}`.
        `neighbours` is a list of analyses, paths or series.
    """
    patterns = _patterns(source)
    if source is not None and (others := {"files", "service", "record"} & set(settings)):
        raise SurgemaxError(f"Give either a record or `{min(others)}`, not both.")
    if patterns is not None or "files" in settings:
        settings["files"] = patterns or _patterns(settings.get("files", []))
    neighbours = settings.pop("neighbours", None)
    keywords, nearby = with_neighbours(validated(Keywords, settings), neighbours)
    if patterns is None and source is not None:
        record = read_series(source, _read_options(keywords))
        return Analysis(from_record(record, keywords.years), keywords, nearby)
    return Analysis(stored_source(keywords, Path("data")), keywords, nearby)


def with_neighbours(settings: Keywords, given: Any) -> tuple[Keywords, list[Nearby]]:
    """The settings with these neighbours' ids. Paths and series get the shared settings."""
    if given is None:
        return settings, []
    shared = settings.model_dump(include=set(StationSettings.model_fields) - {"figures"})
    gauges = nearby_gauges(given, partial(analyse, **shared), settings.id)
    return settings.model_copy(update={"neighbours": list(gauges)}), list(gauges.values())


def stored_source(
    settings: Keywords,
    downloads: Path,
    progress: Callable[[str], None] = lambda message: print(message, file=sys.stderr),
) -> Source:
    """Read the station's files, or download its record into the folder `downloads`."""
    options = _read_options(settings)
    if settings.files:
        return from_files(settings.files, options, settings.years)
    if not (settings.service and settings.record):
        raise SurgemaxError("Give a series or files to analyse, or both `service` and `record`.")
    from surgemax.records.downloads.fetch import download_record  # loads requests

    download = download_record(
        settings.service, settings.record, settings.years, downloads, settings.downloads, progress
    )
    return from_download(asdict(download), settings.service, options, settings.years)


def _read_options(reading: Reading) -> ReadOptions:
    options = ReadOptions(**{f.name: getattr(reading, f.name) for f in fields(ReadOptions)})
    return holding(options, reading.holds if isinstance(reading, Keywords) else None)


def _patterns(source: Any) -> list[str] | None:
    """The paths that `source` names; None if it is data."""
    listed = isinstance(source, list | tuple | set) or hasattr(source, "__next__")
    items = list(source) if listed else [source]
    if all(isinstance(item, str | os.PathLike) for item in items):
        return [os.fspath(item) for item in items]
    return None
