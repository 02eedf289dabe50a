# Annual maxima with their counts.
rule find_maxima:
    input:
        surge=of_station("surge.parquet"),
        after=[account("surge")],
    output:
        maxima=of_station("maxima.csv"),
        account=account("maxima"),
    log:
        "results/logs/find_maxima/{station}.log",
    conda:
        ENVIRONMENT
    params:
        blocks=config["blocks"],
        code=code("find_maxima"),
    script:
        "../../scripts/find_maxima.py"


# Every estimator's return levels and intervals.
rule fit_levels:
    input:
        maxima=of_station("maxima.csv"),
        after=[account("maxima")],
    output:
        fits=of_station("fits.csv"),
        levels=of_station("return_levels.csv"),
        account=account("levels"),
    log:
        "results/logs/fit_levels/{station}.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        periods=config["return_periods"],
        fit=config["fit"],
        replicates=config["bootstrap"]["replicates"],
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
