# The surge, and its annual maxima with their counts.
rule find_maxima:
    input:
        tables=tables_read("find_maxima"),
        after=accounts_read("find_maxima"),
    output:
        files_written("find_maxima"),
    log:
        "results/logs/find_maxima/{station}.log",
    conda:
        ENVIRONMENT
    params:
        settings=settings_used("find_maxima"),
        code=code("find_maxima", "run_stages"),
    script:
        "../../scripts/run_stages.py"


# Every estimator's levels and bootstrap, and its errors on the station's own complete years.
rule fit_levels:
    input:
        tables=tables_read("fit_levels"),
        after=accounts_read("fit_levels"),
    output:
        files_written("fit_levels"),
    log:
        "results/logs/fit_levels/{station}.log",
    conda:
        ENVIRONMENT
    params:
        settings=settings_used("fit_levels"),
        code=code("fit_levels"),
    script:
        "../../scripts/fit_levels.py"


# What the synthetic gauge would give without gaps.
rule fit_demo_truth:
    input:
        complete=of_station("complete.parquet"),
    output:
        maxima=of_station("true_maxima.csv"),
        fit=of_station("truth.json"),
    log:
        "results/logs/fit_demo_truth/{station}.log",
    conda:
        ENVIRONMENT
    params:
        surge=config["surge"],
        first_month=config["blocks"]["first_month"],
        periods=config["return_periods"],
        code=code("fit_demo_truth"),
    script:
        "../../scripts/fit_demo_truth.py"
