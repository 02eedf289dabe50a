# Observed hours by month.
rule measure_completeness:
    input:
        tide=of_station("tide.parquet"),
        after=[account("tide")],
    output:
        completeness=of_station("completeness.csv"),
        account=account("completeness"),
    log:
        "results/logs/measure_completeness/{station}.log",
    conda:
        ENVIRONMENT
    params:
        years=station_setting("years"),
        code=code("measure_completeness"),
    script:
        "../../scripts/measure_completeness.py"


# Little's test and the storm-outage test.
rule examine_gaps:
    input:
        tide=of_station("tide.parquet"),
        after=[account("tide")],
    output:
        tests=of_station("missingness.csv"),
        suspicious=of_station("suspicious_outages.csv"),
        account=account("gaps"),
    log:
        "results/logs/examine_gaps/{station}.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        shuffles=config["missingness"]["shuffles"],
        code=code("examine_gaps"),
    script:
        "../../scripts/examine_gaps.py"


# The estimators' errors on this station's own complete years.
rule run_gap_trial:
    input:
        surge=of_station("surge.parquet"),
        maxima=of_station("maxima.csv"),
        after=[account("maxima")],
    output:
        trial=of_station("gap_trial.csv"),
        account=account("trial"),
    log:
        "results/logs/run_gap_trial/{station}.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        periods=config["return_periods"],
        first_month=config["blocks"]["first_month"],
        trial=config["gap_trial"],
        enclose=config["fit"]["enclose"],
        code=code("run_gap_trial"),
    script:
        "../../scripts/run_gap_trial.py"
