# Which stations the summaries list, and which files each target asks for.

RECOMMENDED = "results/tables/recommended_levels.csv"
FIGURES = {
    1: "figure1_missingness_scenarios",
    2: "figure2_missing_block_maxima",
    3: "figure3_return_periods",
    4: "figure4_scenarios",
    5: "figure5_missing_by_year",
    6: "figure6_map_and_surge",
}
SIMULATION_TABLES = [
    f"results/tables/table{prefix}{first + offset}_{distribution}_scenario_{scenario}"
    for distribution, prefix, first in [("exponential", "", 1), ("t", "S", 1), ("beta", "S", 4)]
    for offset, scenario in enumerate(["I", "II", "III"])
    if distribution in config["simulation"]["distributions"]
    and scenario in config["simulation"]["scenarios"]
]
LEVEL_TABLES = ["results/tables/table4_return_levels", "results/tables/extra_return_levels"]
STATION_RESULTS = [
    "maxima",
    "constituents",
    "return_levels",
    "fits",
    "flags",
    "gap_trial",
    "missingness",
    "recommended",
]


def targets():
    """Known only once the Snakefile has been read, so whatever uses this must be a function."""
    return set(getattr(workflow.dag_settings, "targets", ())) or {"all"}


@cache
def listed():
    """The demo gauge for `demo`, the config's stations for `all` and `stations`, else as last time."""
    demo, configured = "demo" in targets(), bool(targets() & {"all", "stations"})
    if not (demo or configured):
        previous = set()
        if Path(RECOMMENDED).exists():
            with open(RECOMMENDED, encoding="utf-8", newline="") as table:
                previous = {row["id"] for row in csv.DictReader(table)}
        demo, configured = DEMO_ID in previous, previous != {DEMO_ID}
    return list(STATIONS) * configured + [DEMO_ID] * demo


def identities(wildcards):
    return [{key: entry(id).get(key) for key in IDENTITY_KEYS} for id in listed()]


def in_paper(wildcards=None):
    matches = ((id, paper_id(id, entry(id).get("record"))) for id in listed())
    return [{"id": id, "paper_id": match} for id, match in matches if match]


def each_listed(pattern):
    return lambda wildcards: expand(pattern, station=listed())


def each_in_paper(pattern):
    return lambda wildcards: expand(pattern, station=[station["id"] for station in in_paper()])


def figure(number, kind):
    return f"results/figures/{FIGURES[number]}.{kind}"


def reported_figure(number):
    return report(
        figure(number, "png"), caption=f"../report/figure{number}.rst", category="Figures"
    )


def captions(wildcards):
    paths = (ROOT / "workflow" / "report" / f"figure{number}.rst" for number in figure_numbers())
    return [" ".join(path.read_text(encoding="utf-8").split()) for path in paths]


def figure_numbers():
    return [1, 2, 3, 4] + [5, 6] * bool(listed())


def latex_tables(wildcards):
    """In the order of the PDF."""
    stems = SIMULATION_TABLES + LEVEL_TABLES * bool(listed())
    stems += ["results/tables/comparison_stations"] * bool(in_paper()) + [
        "results/tables/comparison_simulation"
    ]
    return sorted(
        (f"{stem}.tex" for stem in stems), key=lambda path: not re.search(r"table\d", path)
    )


def results_of(part):
    """The files of one part of the work: `stations`, `simulation` or `coverage`."""
    if part == "coverage":
        return ["results/tables/coverage.csv", "results/tables/coverage.tex"]
    if part == "simulation":
        numbers, tables = [1, 2, 3, 4], [*SIMULATION_TABLES, "results/tables/comparison_simulation"]
        files = ["results/simulation/summary.csv", "results/simulation/redraws.csv"]
    else:
        numbers, tables = [5, 6], LEVEL_TABLES + ["results/tables/comparison_stations"] * bool(
            in_paper()
        )
        files = ["results/report.html", RECOMMENDED]
        files += expand(of_station("{name}.csv"), station=listed(), name=STATION_RESULTS)
    files += [figure(number, kind) for number in numbers for kind in ("pdf", "png")]
    return files + [f"{stem}.{kind}" for stem in tables for kind in ("tex", "csv")]


def study_parts(study, name):
    grid = config[study]
    return expand(
        f"results/{study}/parts/{{distribution}}_{{blocks}}_{name}.csv",
        distribution=grid["distributions"],
        blocks=grid["blocks"],
    )


def intermediates_of(part):
    """A file of every job behind a part.

    A kill leaves the running job's outputs deleted. Unless they are asked for, Snakemake does not
    miss them, and takes the stale results of an earlier run to be up to date.
    """
    if part != "stations":
        return study_parts(part, "summary" if part == "simulation" else "coverage")
    files = []
    for id in listed():
        stages = [*REPORTED_STAGES, "surge", "flags", "completeness"]
        stages += ["download"] * bool(entry(id).get("service")) + ["screening"] * bool(
            flags_excluded_at(id)
        )
        names = ["overview.json"] + ["truth.json"] * (id == DEMO_ID)
        files += [
            path.format(station=id) for path in [*map(account, stages), *map(of_station, names)]
        ]
    return files


def settings_of(part):
    studies = ("simulation", "coverage")
    if part == "stations":
        stations = [entry(id) for id in listed()]
        return {key: value for key, value in config.items() if key not in studies} | {
            "stations": stations
        }
    return {
        key: config[key]
        for key in ("seed", "simulation", *(("coverage", "fit") * (part == "coverage")))
    }


def parts_of(target):
    parts = (
        [target] if target in ("stations", "simulation", "coverage") else ["stations", "simulation"]
    )
    return [part for part in parts if listed() or part != "stations"]


def last_outputs(target):
    """The files that come after all of a target's others."""
    provenance = [f"results/provenance/{part}.json" for part in parts_of(target)]
    return provenance + ["results/tables_and_figures.pdf"] * (target == "pdf")


def outputs_of(target):
    def outputs(wildcards):
        results = [
            path for part in parts_of(target) for path in results_of(part) + intermediates_of(part)
        ]
        check = [f"results/checks/{target}.txt"] * ("stations" in parts_of(target))
        return results + last_outputs(target) + check

    return outputs


def repeat_station_failures():
    """Put the plain message last, after Snakemake's account of the failed job."""
    for target in targets():
        log = Path(f"results/logs/check_stations/{target}.log")
        if log.exists() and log.stat().st_mtime >= STARTED:
            print(f"\nsurgemax: {log.read_text(encoding='utf-8')}", file=sys.stderr)


def figure_example(wildcards):
    """`figures` speaks of the config's stations, so the demo gauge ignores it."""
    return dict.fromkeys(config["figures"]) if listed() == [DEMO_ID] else config["figures"]
