"""What the design sheet says that no stage has: its table of years, its inputs and its settings."""

import hashlib
import math
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from surgemax.common.messages import as_message
from surgemax.config.settings import StationSettings
from surgemax.report.labels import middle_of
from surgemax.station.answer.posterior import observed_years
from surgemax.station.as_read.source import checksum_of
from surgemax.station.bundle import Answer, AsRead
from surgemax.station.review import Review

ROUND_YEARS = (2050, 2100)
ON_THE_SHEET = ("id", "name", "files", "latitude", "longitude", "datum", "output_datum", "accept")
# Characters in a printed line of a reason, of its answer and of a remark; and lines on the page.
REASON_WIDTH, ANSWER_WIDTH, REMARK_WIDTH, LINES = 68, 28, 105, 40
SMALLEST_PRINT = 0.6


def sheet_of(
    record: AsRead, answer: Answer, review: Review, settings: Mapping[str, Any]
) -> dict[str, Any]:
    """For the template."""
    hourly, designs = record.source.hourly, answer.design.levels
    design = middle_of(designs[designs["period"] == review.period].to_dict("records"))
    changed = _changed(settings, StationSettings().model_dump(mode="json"))
    side_files = filter(None, [settings["design"]["projections"], settings["cyclones"]["tracks"]])
    return {
        "first": hourly["time"].iloc[0],
        "last": hourly["time"].iloc[-1],
        "years": observed_years(answer.screened.maxima),
        "design": design,
        "future": _future(answer.design.future, design) if design else [],
        "version": version("surgemax"),
        "series_checksum": checksum_of(hourly),
        "side_files": [_described(Path(name).expanduser()) for name in side_files],
        "settings": changed,
        "print_size": _print_size(review, changed),
    }


def _future(future: pd.DataFrame, design: Mapping[str, Any]) -> list[dict[str, Any]]:
    """That design's scenario at the life's two ends and in round years."""
    own = future[future["scenario"] == design["scenario"]]
    return own[own["year"].isin([design["start"], design["end"], *ROUND_YEARS])].to_dict("records")


def _print_size(review: Review, settings: Mapping[str, str]) -> float:
    """The share of its size at which the second page's text fits. Its area goes as the square."""
    verdict = review.verdict
    lines = sum(len(remark) / REMARK_WIDTH + 0.6 for remark in verdict.remarks)
    lines += sum(len(key) + min(len(value), 260) for key, value in settings.items()) / REMARK_WIDTH
    for reason in verdict.reasons:
        answer = verdict.answers.get(as_message(reason).code, "")
        lines += max(len(reason) / REASON_WIDTH, len(answer) / ANSWER_WIDTH) + 1
    return round(max(math.sqrt(LINES / max(lines, LINES)), SMALLEST_PRINT), 2)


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
