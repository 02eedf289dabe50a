# Each station's inputs and its share of the settings.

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


def station_setting(key):
    return lambda wildcards: entry(wildcards.station).get(key)


def station_settings(*keys):
    return lambda wildcards: {key: entry(wildcards.station).get(key) for key in keys}


def read_options():
    return station_settings(*(field.name for field in fields(ReadOptions)))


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
    return only_if(entry(wildcards.station)["service"], account("download").format(**wildcards))


@cache
def download_attempt(station):
    """Counts up, and so reruns the download, after a failure or the loss of a downloaded file."""
    path = Path(account("download").format(station=station))
    if not path.exists():
        return {"attempt": 1}
    last = json.loads(path.read_text(encoding="utf-8"))
    whole = not last["failure"] and all(Path(name).exists() for name in last["files"])
    return {"attempt": last["attempt"] + (not whole)}


def flags_excluded_at(station):
    own = entry(station).get("exclude_flags")
    return config["quality"]["exclude_flags"] if own is None else own


def excluded_flags(wildcards):
    return flags_excluded_at(wildcards.station)


def when_excluding_flags(pattern):
    return lambda wildcards: only_if(excluded_flags(wildcards), pattern.format(**wildcards))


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
        "after": [account(stage).format(**wildcards)],
    }


def for_demo_only(name):
    return lambda wildcards: only_if(
        wildcards.station == DEMO_ID, of_station(name).format(**wildcards)
    )


def reported_tables(wildcards):
    tables = [of_station(f"{name}.csv").format(**wildcards) for name in REPORTED_TABLES]
    return tables + for_demo_only("true_maxima.csv")(wildcards)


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
