rule find_maxima:
    """Annual maxima with their counts."""
    input:
        surge=of_station("surge.parquet"),
        after=[account("surge")],
    output:
        maxima=of_station("maxima.csv"),
        account=account("maxima"),
    params:
        blocks=config["blocks"],
        code=code("find_maxima"),
    log:
        "results/logs/find_maxima/{station}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/find_maxima.py"


rule fit_levels:
    """Every estimator's return levels and intervals."""
    input:
        maxima=of_station("maxima.csv"),
        after=[account("maxima")],
    output:
        fits=of_station("fits.csv"),
        levels=of_station("return_levels.csv"),
        account=account("levels"),
    params:
        seed=config["seed"],
        periods=config["return_periods"],
        fit=config["fit"],
        replicates=config["bootstrap"]["replicates"],
        code=code("fit_levels"),
    log:
        "results/logs/fit_levels/{station}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/fit_levels.py"


rule fit_demo_truth:
    """What the synthetic gauge would give without gaps."""
    input:
        complete=of_station("complete.parquet"),
    output:
        maxima=of_station("true_maxima.csv"),
        fit=of_station("truth.json"),
    params:
        surge=config["surge"],
        first_month=config["blocks"]["first_month"],
        periods=config["return_periods"],
        code=code("fit_demo_truth"),
    log:
        "results/logs/fit_demo_truth/{station}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/fit_demo_truth.py"
