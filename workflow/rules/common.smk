# What all rules share.

import glob
import time
from pathlib import Path

from surgemax.config.per_station import settings_shown
from surgemax.config.station import DEMO_ID, ID_PATTERN, Station
from surgemax.pipeline.digest import code_digest
from surgemax.pipeline.lock import lock_folder

STARTED = time.time()
ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT / "envs" / "surgemax.yaml")
STATIONS = {entry["id"]: entry for entry in config["stations"]}
PROVIDENCE = Station(
    id="providence_demo",
    name="Providence",
    files=[glob.escape(str(ROOT / "examples" / "providence.csv.gz"))],
    latitude=41.807,
    longitude=-71.401,
    datum="MLLW",
)
DEMOS = {
    PROVIDENCE.id: PROVIDENCE.model_dump(mode="json"),
    DEMO_ID: Station.model_construct(id=DEMO_ID).model_dump(mode="json"),
}


wildcard_constraints:
    station=ID_PATTERN,
    blocks=r"\d+",
    distribution="[a-z]+",


def code(rule):
    """Changes whenever library code that the rule's script uses does."""
    return code_digest(ROOT / "scripts" / f"{rule}.py")


def entry(station):
    if station not in STATIONS and station not in DEMOS:
        raise WorkflowError(
            f"No station has the id {station!r}. Add it to `stations` in config.yaml."
        )
    return STATIONS.get(station) or DEMOS[station]


def only_if(condition, *items):
    return list(items) if condition else []
