# Which stations the figures, tables and report list.

RECOMMENDED = "results/tables/recommended_levels.csv"


def targets():
    """Known only once the Snakefile has been read, so whatever uses this must be a function."""
    return set(getattr(workflow.dag_settings, "targets", ())) or {"all"}


def listed_last_time():
    if not Path(RECOMMENDED).exists():
        return []
    with open(RECOMMENDED, encoding="utf-8", newline="") as table:
        return list(dict.fromkeys(row["id"] for row in csv.DictReader(table)))


@cache
def listed():
    """The demo gauges for `demo`, the config's for `all` and `stations`, else as last time."""
    demo, configured = "demo" in targets(), bool(targets() & {"all", "stations"})
    if not (demo or configured):
        previous = set(listed_last_time())
        demo, configured = DEMO_ID in previous, not previous or bool(previous - set(DEMOS))
    return list(dict.fromkeys(only_if(configured, *STATIONS) + only_if(demo, *DEMOS)))


def identities(wildcards):
    return [{key: entry(id).get(key) for key in IDENTITY_KEYS} for id in listed()]


def in_paper(wildcards=None):
    matches = ((id, paper_id(id, entry(id).get("record"))) for id in listed())
    return [{"id": id, "paper_id": match} for id, match in matches if match]


def each_listed(pattern):
    return lambda wildcards: expand(pattern, station=listed())


def each_in_paper(pattern):
    return lambda wildcards: expand(pattern, station=[station["id"] for station in in_paper()])


def figure_example(wildcards):
    """`figures` speaks of the config's stations, so the demo gauges ignore it."""
    return dict.fromkeys(config["figures"]) if listed() == list(DEMOS) else config["figures"]
