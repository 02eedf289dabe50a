# Each station's inputs and its share of the settings.

IDENTITY_KEYS = ("id", "name", "latitude", "longitude")


def settings_of_station(station):
    return station_settings(entry(station), config)


def in_folder(station, names):
    return [of_station(name).format(station=station) for name in names]


def wired(find, rule):
    """An input function from one of `surgemax.pipeline.rules`."""
    return lambda wildcards: in_folder(
        wildcards.station, find(rule, settings_of_station(wildcards.station))
    )


def tables_read(rule):
    return wired(wiring.tables_read, rule)


def accounts_read(rule):
    return wired(wiring.accounts_read, rule)


def files_written(rule):
    return [of_station(name) for name in wiring.files_written(rule)]


def settings_used(rule):
    return lambda wildcards: wiring.settings_used(rule, settings_of_station(wildcards.station))


def station_setting(key):
    return lambda wildcards: entry(wildcards.station).get(key)


def station_keys(*keys):
    return lambda wildcards: {key: entry(wildcards.station).get(key) for key in keys}


def read_options():
    return station_keys(*(field.name for field in fields(ReadOptions)))


def station_files(wildcards):
    """A pattern that matches nothing fails in its station's job, so that the others go on."""
    try:
        return [str(path) for path in expand_paths(entry(wildcards.station)["files"] or [])]
    except SurgemaxError:
        return []


def versions_of(names):
    facts = {name: Path(name).stat() for name in names}
    return {name: [fact.st_size, int(fact.st_mtime)] for name, fact in facts.items()}


def file_versions(wildcards):
    """Snakemake alone would miss a file that is replaced by one with an older date."""
    return versions_of(station_files(wildcards))


def declarable(names):
    """Snakemake takes braces in a name for a wildcard. `versions_of` still watches such files."""
    return [name for name in names if "{" not in name and "}" not in name]


def declarable_files(wildcards):
    return declarable(station_files(wildcards))


def outside_files():
    """The user's own tracks and projections. A missing one fails in the job, with a remedy."""
    names = filter(None, [config["cyclones"]["tracks"], config["design"]["projections"]])
    return [str(path) for name in names if (path := Path(name).expanduser()).is_file()]


def download_account(wildcards):
    return only_if(entry(wildcards.station)["service"], account("download").format(**wildcards))


@cache
def download_attempt(station):
    """Counts up, and so reruns the download, after a failure, a lost file or a doubtful gap."""
    path = Path(account("download").format(station=station))
    if not path.exists():
        return {"attempt": 1}
    last = json.loads(path.read_text(encoding="utf-8"))
    whole = not last["failure"] and all(Path(name).exists() for name in last["files"])
    whole = whole and not last.get("unconfirmed", True)
    return {"attempt": last["attempt"] + (not whole)}


def for_demo_only(name):
    return lambda wildcards: only_if(
        wildcards.station == DEMO_ID, of_station(name).format(**wildcards)
    )
