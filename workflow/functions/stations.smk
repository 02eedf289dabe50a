# Each station's own files, and its share of the settings.

import json
from dataclasses import fields
from functools import cache

from surgemax.config.per_station import station_settings
from surgemax.paper.stations import paper_id
from surgemax.records.gauges.options import ReadOptions
from surgemax.records.gauges.paths import expand_paths

IDENTITY_KEYS = ("id", "name", "latitude", "longitude")
READ_OPTIONS = [field.name for field in fields(ReadOptions)]


def settings_of_station(station):
    return station_settings(entry(station), config)


def setting(key):
    """A key of the job's station, or one that all stations share."""
    return lambda wildcards: settings_of_station(wildcards.station).get(key)


def settings(*keys):
    """Several, laid out as in the config. `design.period` is that key of `design` alone."""

    def chosen(wildcards):
        own, parts = settings_of_station(wildcards.station), (key.partition(".") for key in keys)
        return {key: {inner: own[key][inner]} if inner else own[key] for key, _, inner in parts}

    return chosen


def neighbours(wildcards):
    return [identity(id) for id in entry(wildcards.station)["neighbours"]]


def of_neighbours(*patterns):
    return lambda wildcards: of_stations(patterns, entry(wildcards.station)["neighbours"])


def if_set(key, *patterns):
    """Files that only a station with this setting has."""
    return lambda wildcards: only_if(
        setting(key)(wildcards), *of_stations(patterns, [wildcards.station])
    )


def if_demo(*patterns):
    return lambda wildcards: only_if(
        wildcards.station == DEMO_ID, *of_stations(patterns, [wildcards.station])
    )


def of_stations(patterns, stations):
    return [str(pattern).format(station=id) for id in stations for pattern in patterns]


def station_files(wildcards):
    """A pattern that matches nothing fails in its station's job, so that the others go on."""
    try:
        return [str(path) for path in expand_paths(entry(wildcards.station)["files"] or [])]
    except SurgemaxError:
        return []


def own_tracks(wildcards):
    return if_there(config["cyclones"]["tracks"])


def own_projections(wildcards):
    return if_there(config["design"]["projections"])


def if_there(name):
    """A missing file fails in the job, with a remedy."""
    return [str(path)] if name and (path := Path(name).expanduser()).is_file() else []


def declarable(find):
    """Snakemake takes braces in a name for a wildcard. `versions` still watches such files."""
    return lambda wildcards: [name for name in find(wildcards) if not {"{", "}"} & set(name)]


def versions(find):
    """Snakemake alone would miss a file that is replaced by one with an older date."""

    def sizes_and_times(wildcards):
        facts = {name: Path(name).stat() for name in find(wildcards)}
        return {name: [fact.st_size, int(fact.st_mtime)] for name, fact in facts.items()}

    return sizes_and_times


@cache
def download_attempt(station):
    """Counts up, and so reruns the download, after a failure, a lost file or a doubtful gap."""
    path = Path(rules.download_record.output.account.format(station=station))
    if not path.exists():
        return {"attempt": 1}
    last = json.loads(path.read_text(encoding="utf-8"))
    whole = not last["failure"] and all(Path(name).exists() for name in last["files"])
    whole = whole and not last.get("unconfirmed", True)
    return {"attempt": last["attempt"] + (not whole)}


def listed():
    """The stations of the figures, tables and report: the config's, or for `demo` its own."""
    demo = "demo" in targets()
    configured = not demo or targets() & {"all", "stations"}
    return list(dict.fromkeys(only_if(configured, *STATIONS) + only_if(demo, *DEMOS)))


def each_listed(pattern):
    return lambda wildcards: of_stations([pattern], listed())


def identity(station):
    return {key: entry(station)[key] for key in IDENTITY_KEYS}


def identities(wildcards):
    return [identity(id) for id in listed()]


def in_paper(wildcards=None):
    matches = ((id, paper_id(id, entry(id).get("record"))) for id in listed())
    return [{"id": id, "paper_id": match} for id, match in matches if match]


def each_in_paper(pattern):
    return lambda wildcards: of_stations([pattern], [station["id"] for station in in_paper()])


def figure_example(wildcards):
    """`figures` speaks of the config's stations, so the demo gauges ignore it."""
    return dict.fromkeys(config["figures"]) if listed() == list(DEMOS) else config["figures"]


def section_files(wildcards):
    patterns = rules.render_section.output.section, rules.review_station.output.overview
    return {id: of_stations(patterns, [id]) for id in listed()}
