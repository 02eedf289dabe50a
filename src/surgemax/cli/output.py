"""Where `surgemax analyse` writes: never over the results of another gauge."""

import hashlib
import json
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surgemax.common.errors import SurgemaxError
from surgemax.station.outputs.layout import account_path, station_folder

if TYPE_CHECKING:
    from surgemax.config.keywords import Keywords


def output_folder(settings: "Keywords", chosen: Path | None) -> Path:
    """The folder asked for, or else the first of `surgemax-<id>`, `-2`... that may be written."""
    if chosen is None:
        names = (f"surgemax-{settings.id}" + f"-{n}" * (n > 1) for n in count(1))
        return next(folder for folder in map(Path, names) if not _other_gauge(folder, settings))
    if other := _other_gauge(chosen, settings):
        raise SurgemaxError(
            f"{chosen} holds the results of another gauge ({other}). Name another folder with "
            "--output, or delete that one."
        )
    return chosen


def _other_gauge(folder: Path, settings: "Keywords") -> str | None:
    """The source of a station in the folder's results that is not this one."""
    results = folder / "results"
    try:
        stations = json.loads((results / "provenance/stations.json").read_bytes())["config"]
        others = [s for s in stations["stations"] if not _is_same(s, results, settings)]
    except (OSError, ValueError, KeyError):  # no run has ended here
        return None
    if not others:
        return None
    return (others[0].get("files") or [others[0].get("record") or others[0]["id"]])[0]


def _is_same(earlier: dict[str, Any], results: Path, settings: "Keywords") -> bool:
    """A gauge's files may have been added to, corrected or moved, but one file can hold several."""
    for key in ("rows", "level_column"):
        if earlier.get(key) and getattr(settings, key) not in (None, earlier[key]):
            return False
    if not settings.files:
        return (earlier.get("service"), earlier.get("record")) == (
            settings.service,
            settings.record,
        )
    paths = {(results.parent / name).resolve() for name in earlier.get("files") or ()}
    if paths & set(map(Path, settings.files)):
        return True
    account = account_path(station_folder(results, earlier["id"]), "read")
    sources = json.loads(account.read_bytes()).get("sources", []) if account.exists() else []
    sums = {source["sha256"] for source in sources}
    return any(hashlib.sha256(Path(f).read_bytes()).hexdigest() in sums for f in settings.files)
