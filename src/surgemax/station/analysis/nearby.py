"""The neighbours that Python and the command line give: analyses, paths or series."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.hazard.neighbours.gauge import Failed, Gauge
from surgemax.station.analysis.result import Analysis
from surgemax.station.answer.neighbours import as_neighbour
from surgemax.station.as_read.source import position

Nearby = Callable[[], Gauge | Failed]  # reads and screens a neighbour when it is first needed


def nearby_gauges(given: Any, analyse: Callable[[Any], Analysis], own_id: str) -> dict[str, Nearby]:
    """Each by an id of its own. `analyse` turns a path or a series into an analysis."""
    items: Sequence[Any] = given if isinstance(given, list | tuple) else [given]
    gauges: dict[str, Nearby] = {}
    for number, item in enumerate(items, 1):
        stem = _name_of(item) or f"neighbour_{number}"
        names = (stem + f"_{n}" * (n > 1) for n in count(1))
        name = next(name for name in names if name not in gauges and name != own_id)
        gauges[name] = partial(_screened, name, item, analyse)
    return gauges


def _name_of(item: Any) -> str | None:
    if isinstance(item, Analysis):
        settings = item.stages.settings
        return settings.id if "id" in settings.model_fields_set else item.stages.source.name
    if isinstance(item, str | os.PathLike):
        path = Path(item)
        return path.name.partition(".")[0].strip("*?") or path.parent.name
    return getattr(item, "attrs", {}).get("name")


def _screened(name: str, item: Any, analyse: Callable[[Any], Analysis]) -> Gauge | Failed:
    try:
        stages = (item if isinstance(item, Analysis) else analyse(item)).stages
        alone = stages.screened_alone
    except PassingError:
        raise
    except SurgemaxError as error:
        return Failed(name, str(error))
    return as_neighbour(name, alone, *position(stages.source, stages.settings))
