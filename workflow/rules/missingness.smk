# Little's test and the storm-outage test.
rule examine_gaps:
    input:
        tide=of_station("tide.parquet"),
        after=accounts("tide"),
    output:
        tests=of_station("missingness.csv"),
        suspicious=of_station("suspicious_outages.csv"),
        accounts=accounts("gaps"),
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
