# What the report shows. It waits for the parts that the target builds, and shows the other part as
# an earlier run left it, so that neither target sets off the other's jobs.


def builds_stations():
    return targets() != {"simulation"}


def builds_study():
    return bool(targets() & {"all", "demo", "pdf", "simulation"})


def section_files(station):
    return [of_station(name).format(station=station) for name in ("section.html", "overview.json")]


def reported_stations(wildcards=None):
    if builds_stations():
        return listed()
    return [id for id in listed_last_time() if all(map(is_written, section_files(id)))]


def station_sections():
    return [path for id in reported_stations() for path in section_files(id)]


def reported_study(wildcards):
    if not (builds_study() or all(map(is_written, study_items()))):
        return None
    names = [Path(stem).name for stem in [*SIMULATION_TABLES, SIMULATION_COMPARISON]]
    return {"captions": captions_of([1, 2, 3, 4]), "tables": names}


def report_inputs(wildcards):
    return only_if(builds_stations(), *station_sections()) + only_if(builds_study(), *study_items())


def leftover_versions(wildcards):
    """Of the files shown that are no inputs, so that the report still follows their changes."""
    shown = [*station_sections(), *filter(is_written, study_items())]
    return versions_of(sorted(set(shown) - set(report_inputs(wildcards))))


def is_written(path):
    return Path(path).is_file() and Path(path).stat().st_size > 0
