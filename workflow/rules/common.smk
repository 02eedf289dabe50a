# The settings, and what all rules share.

import csv
import glob
import json
import sys
import time
from dataclasses import fields
from functools import cache
from pathlib import Path

from surgemax.cli.terminal.transcript import USER_ERROR
from surgemax.config.load import load_settings
from surgemax.config.station import DEMO_ID, ID_PATTERN, Station
from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.paths import expand_paths
from surgemax.paper.stations import paper_id
from surgemax.pipeline import rules as wiring
from surgemax.pipeline.digest import code_digest
from surgemax.pipeline.job import STOPPED
from surgemax.station.outputs.layout import FIGURES, WORKFLOW_STAMP
from surgemax.pipeline.lock import lock_folder
from surgemax.config.per_station import settings_shown, station_settings


def or_exit(function, *arguments):
    """Snakemake would wrap a user's mistake in a traceback."""
    try:
        return function(*arguments)
    except SurgemaxError as error:
        logger.error(f"surgemax: {error}", extra={"event": USER_ERROR})
        sys.exit(1)


def read_settings():
    """The folder's config.yaml, then --configfile and --config, over the defaults."""
    given = workflow.config_settings
    local = [Path("config.yaml")] if Path("config.yaml").exists() else []
    settings = or_exit(load_settings, [*local, *given.configfiles], given.config)
    return settings.model_dump(mode="json")


config.clear()
config.update(read_settings())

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
    DEMO_ID: {"id": DEMO_ID, "exclude": [], "keep": []},
}


wildcard_constraints:
    station=ID_PATTERN,
    blocks=r"\d+",
    distribution="[a-z]+",


def code(rule, script=None):
    """Changes whenever library code that the rule's script or stages use does."""
    return code_digest(ROOT / "scripts" / f"{script or rule}.py", *wiring.modules_run(rule))


def of_station(name):
    return f"results/stations/{{station}}/{name}"


def account(stage):
    """Where a station's stage leaves its notes or its failure; see surgemax.pipeline.accounts."""
    return of_station(f"accounts/{stage}.json")


def entry(station):
    if station not in STATIONS and station not in DEMOS:
        raise WorkflowError(
            f"No station has the id {station!r}. Add it to `stations` in config.yaml."
        )
    return STATIONS.get(station) or DEMOS[station]


def only_if(condition, *items):
    return list(items) if condition else []
