# Mean level and harmonic tide; fault flags; observed hours by month.
rule fit_tide:
    input:
        tables=tables_read("fit_tide"),
        after=accounts_read("fit_tide"),
    output:
        files_written("fit_tide"),
    log:
        "results/logs/fit_tide/{station}.log",
    conda:
        ENVIRONMENT
    params:
        settings=settings_used("fit_tide"),
        code=code("fit_tide", "run_stages"),
    script:
        "../../scripts/run_stages.py"


# Only for a station that excludes flagged periods: the first fit, in which they are found.
# It names its group itself, since copies of older profiles know it by another name.
rule fit_first_tide:
    input:
        tables=tables_read("fit_first_tide"),
        after=accounts_read("fit_first_tide"),
    output:
        files_written("fit_first_tide"),
    log:
        "results/logs/fit_first_tide/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        settings=settings_used("fit_first_tide"),
        code=code("fit_first_tide", "run_stages"),
    script:
        "../../scripts/run_stages.py"
