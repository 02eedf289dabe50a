# Each station's inputs and its share of the settings.

IDENTITY_KEYS = ("id", "name", "latitude", "longitude")
# The paper's analysis of the record as read, which the review of a station builds on.
STAGES_AS_READ = [
    "read",
    "tide",
    "flags",
    "completeness",
    "surge",
    "maxima",
    "levels",
    "trial",
    "gaps",
]
FILES_AS_READ = [
    *("hourly.parquet", "tide.parquet", "constituents.csv", "flags.csv", "completeness.csv"),
    *("surge.parquet", "maxima.csv", "fits.csv", "return_levels.csv", "gap_trial.csv"),
    *("missingness.csv", "suspicious_outages.csv"),
]
STAGES_OF_REVIEW = ["screened", "headline", "water", "opinions", "review"]
TABLES_OF_REVIEW = [
    *("screening.csv", "screened_maxima.csv", "floods.csv", "water_levels.csv"),
    *("second_opinions.csv", "pot_thresholds.csv", "recommended.csv", "verdict.csv"),
    *("largest_surges.csv", "flagged_maxima.csv", "gaps_to_look_up.csv"),
    *("water_maxima.csv", "messages.csv"),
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


def versions_of(names):
    facts = {name: Path(name).stat() for name in names}
    return {name: [fact.st_size, int(fact.st_mtime)] for name, fact in facts.items()}


def file_versions(wildcards):
    """Snakemake alone would miss a file that is replaced by one with an older date."""
    return versions_of(station_files(wildcards))


def declarable_files(wildcards):
    """Snakemake takes braces in a name for a wildcard. `file_versions` still watches such files."""
    return [name for name in station_files(wildcards) if "{" not in name and "}" not in name]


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


def excluded_flags(wildcards):
    return flags_excluded(entry(wildcards.station), config)


def when_excluding_flags(*patterns):
    return lambda wildcards: [
        pattern.format(**wildcards) for pattern in only_if(excluded_flags(wildcards), *patterns)
    ]


def tide_follows(wildcards):
    first_fit = when_excluding_flags(account("screening"))(wildcards)
    return [account("read").format(**wildcards), *first_fit]


def kept_from_flags(wildcards):
    """`keep` bears on the paper's record only where flags are left out."""
    return entry(wildcards.station)["keep"] if excluded_flags(wildcards) else []


def for_demo_only(name):
    return lambda wildcards: only_if(
        wildcards.station == DEMO_ID, of_station(name).format(**wildcards)
    )
