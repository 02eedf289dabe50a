# The recommendation, and the checks that qualify it.
rule review_station:
    input:
        surge=of_station("surge.parquet"),
        maxima=of_station("maxima.csv"),
        levels=of_station("return_levels.csv"),
        trial=of_station("gap_trial.csv"),
        flags=of_station("flags.csv"),
        suspicious=of_station("suspicious_outages.csv"),
        completeness=of_station("completeness.csv"),
        gaps=account("gaps"),
        after=[
            account("levels"),
            account("trial"),
            account("flags"),
            account("gaps"),
            account("completeness"),
        ],
    output:
        recommended=of_station("recommended.csv"),
        largest=of_station("largest_surges.csv"),
        flagged_maxima=of_station("flagged_maxima.csv"),
        account=account("review"),
    log:
        "results/logs/review_station/{station}.log",
    conda:
        ENVIRONMENT
    params:
        surge=config["surge"],
        code=code("review_station"),
    script:
        "../../scripts/review_station.py"


# One station's part of the report.
rule render_section:
    input:
        accounts=[account(stage) for stage in REPORTED_STAGES],
        tables=reported_tables,
        tide=of_station("tide.parquet"),
        truth=for_demo_only("truth.json"),
    output:
        section=of_station("section.html"),
        overview=of_station("overview.json"),
    log:
        "results/logs/render_section/{station}.log",
    conda:
        ENVIRONMENT
    params:
        station=station_settings(*IDENTITY_KEYS),
        settings=settings_shown,
        code=code("render_section"),
    script:
        "../../scripts/render_section.py"


# The self-contained page.
rule build_report:
    input:
        sections=each_listed(of_station("section.html")),
        overviews=each_listed(of_station("overview.json")),
    output:
        page=report("results/report.html", caption="../report/report.rst", category="Report"),
        table=report(RECOMMENDED, caption="../report/recommended.rst", category="Tables"),
    log:
        "results/logs/build_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        periods=config["return_periods"],
        code=code("build_report"),
    script:
        "../../scripts/build_report.py"
