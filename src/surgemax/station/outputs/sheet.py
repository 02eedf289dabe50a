"""What the design sheet says that no stage has: its table of years, its inputs and its settings."""

import hashlib
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from surgemax.config.settings import StationSettings
from surgemax.station.answer.posterior import observed_years
from surgemax.station.bundle import Answer, AsRead

ROUND_YEARS = (2050, 2100)
ON_THE_SHEET = ("id", "name", "files", "latitude", "longitude", "datum", "output_datum", "accept")


def sheet_of(record: AsRead, answer: Answer, settings: Mapping[str, Any]) -> dict[str, Any]:
    """For the template."""
    hourly = record.source.hourly
    values = (
        hourly["time"].to_numpy("datetime64[s]").tobytes() + hourly["level"].to_numpy().tobytes()
    )
    side_files = filter(None, [settings["design"]["projections"], settings["cyclones"]["tracks"]])
    return {
        "first": hourly["time"].iloc[0],
        "last": hourly["time"].iloc[-1],
        "years": observed_years(answer.screened.maxima),
        "future": _future(answer.design.future, settings["design"]["life"]),
        "version": version("surgemax"),
        "series_checksum": hashlib.sha256(values).hexdigest(),
        "side_files": [_described(Path(name).expanduser()) for name in side_files],
        "settings": _changed(settings, StationSettings().model_dump(mode="json")),
    }


def _future(future: pd.DataFrame, life: list[int]) -> list[dict[str, Any]]:
    """The middle scenario's rows for the life's two ends and for round years."""
    if future.empty:
        return []
    scenarios = future["scenario"].unique()
    own = future[future["scenario"] == scenarios[len(scenarios) // 2]]
    return own[own["year"].isin([*life, *ROUND_YEARS])].to_dict("records")


def _described(path: Path) -> dict[str, str]:
    found = hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else "not found"
    return {"file": str(path), "sha256": found}


def _changed(settings: Mapping[str, Any], defaults: Mapping[str, Any]) -> dict[str, str]:
    """Those that differ from their defaults, by dotted key and much as they were typed."""
    changed: dict[str, str] = {}
    for key, value in settings.items():
        if isinstance(default := defaults.get(key), dict):
            own = (name for name in value if value[name] != default[name])
            changed |= {f"{key}.{name}": _typed(value[name]) for name in own}
        elif value != default and value != [] and key not in ON_THE_SHEET:
            changed[key] = _typed(value)
    return changed


def _typed(value: Any) -> str:
    if isinstance(value, dict):
        given = (f"{k}: {_typed(v)}" for k, v in value.items() if v is not None and v is not False)
        return f"{{{', '.join(given)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_typed, value))}]"
    return "null" if value is None else str(value)
