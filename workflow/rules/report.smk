# Screening, the recommended and still-water levels, the verdict, and the report's section.
rule review_station:
    input:
        tables=tables_read("review_station"),
        outside_data=declarable(outside_files()),
        truth=for_demo_only("truth.json"),
        true_maxima=for_demo_only("true_maxima.csv"),
        after=accounts_read("review_station"),
    output:
        files_written("review_station"),
        section=of_station("section.html"),
        overview=of_station("overview.json"),
    log:
        "results/logs/review_station/{station}.log",
    conda:
        ENVIRONMENT
    params:
        shown=lambda wildcards: settings_shown(entry(wildcards.station), config),
        versions=versions_of(outside_files()),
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
