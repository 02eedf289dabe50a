# Which files each target asks for. A target is made of parts: stations, simulation, coverage.

from surgemax.pipeline.job import STOPPED


def targets():
    """Known only once the Snakefile has been read, so whatever uses this must be a function."""
    return set(getattr(workflow.dag_settings, "targets", ())) or {"all"}


def if_built(part, files):
    """These files, if the targets build that part. A file as a target builds the stations."""

    def wanted(wildcards):
        study = targets() & {"all", "demo", "pdf", "simulation"}
        built = study if part == "simulation" else targets() != {"simulation"}
        return files(wildcards) if built else []

    return wanted


def parts_of(target):
    parts = ["stations", "simulation"] if target in ("all", "demo", "pdf") else [target]
    return [part for part in parts if part != "stations" or listed()]


def results_of(part):
    if part == "coverage":
        return item_files([], ["results/tables/coverage"])
    if part == "simulation":
        return ["results/simulation/summary.csv", "results/simulation/redraws.csv", *study_items()]
    return [*rules.tabulate_levels.output, *item_files([5, 6], station_tables())]


def intermediates_of(part):
    """A file of every job behind a part.

    A kill leaves the running job's outputs deleted. Unless they are asked for, Snakemake does not
    miss them, and takes the stale results of an earlier run to be up to date.
    """
    if part != "stations":
        return study_parts(part, "summary" if part == "simulation" else "coverage")
    return [path for id in listed() for path in files_of_station(id)]


def files_of_station(id):
    own = settings_of_station(id)
    jobs = [
        *only_if(own["service"], rules.download_record),
        rules.read_record,
        *only_if(own["exclude_flags"], rules.fit_first_tide),
        *only_if(id == DEMO_ID, rules.fit_demo_truth),
        *(rules.fit_tide, rules.find_maxima, rules.examine_gaps, rules.fit_levels),
        *(rules.screen_record, rules.fit_posteriors, rules.design_for_rise),
        *(rules.review_station, rules.render_section),
    ]
    return of_stations([pattern for job in jobs for pattern in job.output], [id])


def last_outputs(target):
    """The files that come after all of a target's others."""
    provenance = [f"results/provenance/{part}.json" for part in parts_of(target)]
    page = only_if(target != "coverage" and parts_of(target), "results/report.html")
    return provenance + page + only_if(target == "pdf", "results/tables_and_figures.pdf")


def outputs_of(target):
    def outputs(wildcards):
        parts = parts_of(target)
        files = [path for part in parts for path in results_of(part) + intermediates_of(part)]
        check = only_if("stations" in parts, f"results/checks/{target}.txt")
        return files + last_outputs(target) + check

    return outputs


def settings_of(part):
    """What a part's provenance records."""
    if part == "stations":
        shared = {key: config[key] for key in config if key not in ("simulation", "coverage")}
        return shared | {"stations": [entry(id) for id in listed()]}
    keys = ["seed", "simulation", *only_if(part == "coverage", "coverage", "fit")]
    return {key: config[key] for key in keys}


def repeat_station_failures():
    """Put the plain message last, after Snakemake's account of the failed job."""
    for target in targets():
        log = Path(f"results/logs/check_stations/{target}.log")
        if log.exists() and log.stat().st_mtime >= STARTED:
            message = log.read_text(encoding="utf-8").rpartition(STOPPED)[2].strip()
            print(f"\nsurgemax: {message}", file=sys.stderr)
