# Screening, the recommended and still-water levels, the verdict, and the report's section.
rule review_station:
    input:
        tables=[of_station(name) for name in FILES_AS_READ],
        truth=for_demo_only("truth.json"),
        true_maxima=for_demo_only("true_maxima.csv"),
        after=accounts(*STAGES_AS_READ),
    output:
        tables=[of_station(name) for name in TABLES_OF_REVIEW],
        section=of_station("section.html"),
        overview=of_station("overview.json"),
        accounts=accounts(*STAGES_OF_REVIEW),
    log:
        "results/logs/review_station/{station}.log",
    conda:
        ENVIRONMENT
    params:
        settings=lambda wildcards: settings_shown(entry(wildcards.station), config),
        code=code("review_station"),
    script:
        "../../scripts/review_station.py"


# The self-contained page.
rule build_report:
    input:
        shown=report_inputs,
    output:
        page=report("results/report.html", caption="../report/report.rst", category="Report"),
    log:
        "results/logs/build_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stations=reported_stations,
        study=reported_study,
        leftovers=leftover_versions,
        periods=config["return_periods"],
        code=code("build_report"),
    script:
        "../../scripts/build_report.py"
