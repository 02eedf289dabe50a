# The surge, and its annual maxima with their counts.
rule find_maxima:
    input:
        tide=of_station("tide.parquet"),
        after=accounts("tide"),
    output:
        surge=of_station("surge.parquet"),
        maxima=of_station("maxima.csv"),
        accounts=accounts("surge", "maxima"),
    log:
        "results/logs/find_maxima/{station}.log",
    conda:
        ENVIRONMENT
    params:
        surge=config["surge"],
        blocks=config["blocks"],
        code=code("find_maxima"),
    script:
        "../../scripts/find_maxima.py"


# Every estimator's levels and bootstrap, and its errors on the station's own complete years.
rule fit_levels:
    input:
        surge=of_station("surge.parquet"),
        maxima=of_station("maxima.csv"),
        after=accounts("surge", "maxima"),
    output:
        fits=of_station("fits.csv"),
        levels=of_station("return_levels.csv"),
        trial=of_station("gap_trial.csv"),
        accounts=accounts("levels", "trial"),
    log:
        "results/logs/fit_levels/{station}.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        periods=config["return_periods"],
        fit=config["fit"],
        replicates=config["bootstrap"]["replicates"],
        first_month=config["blocks"]["first_month"],
        trial=config["gap_trial"],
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
