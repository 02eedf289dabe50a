# The settings, and the functions that hand each rule its share of them.

import csv
import json
import re
import sys
import time
from dataclasses import fields
from functools import cache
from pathlib import Path

from surgemax.config.load import load_settings
from surgemax.config.station import DEMO_ID, ID_PATTERN
from surgemax.errors import SurgemaxError
from surgemax.gauges.options import ReadOptions
from surgemax.gauges.paths import expand_paths
from surgemax.paper.stations import paper_id
from surgemax.pipeline.digest import code_digest
from surgemax.pipeline.lock import lock_folder


def or_exit(function, *arguments):
    """Snakemake would wrap a user's mistake in a traceback."""
    try:
        return function(*arguments)
    except SurgemaxError as error:
        print(f"surgemax: {error}", file=sys.stderr)
        sys.exit(1)


def read_settings():
    """The folder's config.yaml, then --configfile and --config, over the defaults."""
    given = workflow.config_settings
    local = [Path("config.yaml")] if Path("config.yaml").exists() else []
    return or_exit(load_settings, [*local, *given.configfiles], given.config).model_dump(
        mode="json"
    )


config.clear()
config.update(read_settings())

STARTED = time.time()
ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT / "envs" / "surgemax.yaml")
STATIONS = {entry["id"]: entry for entry in config["stations"]}
DEMO = {"id": DEMO_ID, "exclude": []}
IDENTITY_KEYS = ("id", "name", "latitude", "longitude")
REPORTED_STAGES = ["read", "tide", "maxima", "levels", "gaps", "trial", "review"]
REPORTED_TABLES = [
    "maxima",
    "fits",
    "return_levels",
    "recommended",
    "gap_trial",
    "suspicious_outages",
    "flags",
    "flagged_maxima",
    "largest_surges",
    "constituents",
    "completeness",
]


wildcard_constraints:
    station=ID_PATTERN,
    blocks=r"\d+",
    distribution="[a-z]+",


def code(script):
    """Changes whenever library code that the script uses does."""
    return code_digest(ROOT / "scripts" / f"{script}.py")


def of_station(name):
    return f"results/stations/{{station}}/{name}"


def account(stage):
    """Where a station's stage leaves its notes or its failure; see surgemax.pipeline.stage."""
    return of_station(f"accounts/{stage}.json")


def entry(station):
    if station not in STATIONS and station != DEMO_ID:
        raise WorkflowError(
            f"No station has the id {station!r}. Add it to `stations` in config.yaml."
        )
    return STATIONS.get(station, DEMO)


def station_setting(key):
    return lambda wildcards: entry(wildcards.station).get(key)


def station_settings(*keys):
    return lambda wildcards: {key: entry(wildcards.station).get(key) for key in keys}


def read_options():
    return station_settings(*(field.name for field in fields(ReadOptions)))


def excluded_flags(wildcards):
    return flags_excluded_at(wildcards.station)


def flags_excluded_at(station):
    own = entry(station).get("exclude_flags")
    return config["quality"]["exclude_flags"] if own is None else own


def when_excluding_flags(pattern):
    return lambda wildcards: [pattern.format(**wildcards)] if excluded_flags(wildcards) else []


def for_demo_only(name):
    return lambda wildcards: (
        [of_station(name).format(**wildcards)] if wildcards.station == DEMO_ID else []
    )


def station_files(wildcards):
    """A pattern that matches nothing fails in its station's job, so that the others go on."""
    try:
        return [str(path) for path in expand_paths(entry(wildcards.station)["files"] or [])]
    except SurgemaxError:
        return []


def file_versions(wildcards):
    """Snakemake alone would miss a file that is replaced by one with an older date."""
    facts = {name: Path(name).stat() for name in station_files(wildcards)}
    return {name: [fact.st_size, int(fact.st_mtime)] for name, fact in facts.items()}


def declarable_files(wildcards):
    """Snakemake takes braces in a name for a wildcard. `file_versions` still watches such files."""
    return [name for name in station_files(wildcards) if "{" not in name and "}" not in name]


def download_account(wildcards):
    return [account("download").format(**wildcards)] if entry(wildcards.station)["service"] else []


@cache
def download_attempt(station):
    """Counts up, and so reruns the download, after a failure or the loss of a downloaded file."""
    path = Path(account("download").format(station=station))
    if not path.exists():
        return {"attempt": 1}
    last = json.loads(path.read_text(encoding="utf-8"))
    whole = not last["failure"] and all(Path(name).exists() for name in last["files"])
    return {"attempt": last["attempt"] + (not whole)}


def settings_shown(wildcards):
    """What a station's section of the report lists."""
    keys = (
        "seed",
        "return_periods",
        "surge",
        "tide",
        "blocks",
        "fit",
        "bootstrap",
        "missingness",
        "gap_trial",
    )
    own = {key: value for key, value in entry(wildcards.station).items() if value not in (None, [])}
    return own | {key: config[key] for key in keys} | {"exclude_flags": excluded_flags(wildcards)}


def grid_of(section):
    """A study's settings, less those that only decide which jobs there are."""
    return {
        key: value
        for key, value in config[section].items()
        if key not in ("distributions", "blocks")
    }


def coverage_grid():
    size = config["simulation"]["block_size"]
    return grid_of("coverage") | {
        "scenarios": ["I", "II", "III"],
        "block_size": size,
        "block_sizes_ii": [size],
    }


def tide_follows(wildcards):
    return [account("read").format(**wildcards), *when_excluding_flags(account("flags"))(wildcards)]


def tide_to_flag(wildcards):
    tide, stage = (
        ("screening/tide.parquet", "screening")
        if excluded_flags(wildcards)
        else ("tide.parquet", "tide")
    )
    return {
        "tide": of_station(tide).format(**wildcards),
        "after": account(stage).format(**wildcards),
    }


def reported_tables(wildcards):
    tables = [of_station(f"{name}.csv").format(**wildcards) for name in REPORTED_TABLES]
    return tables + for_demo_only("true_maxima.csv")(wildcards)
