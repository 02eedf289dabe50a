rule measure_coverage:
    """How often the intervals hold the truth."""
    output:
        coverage="results/coverage/parts/{distribution}_{blocks}_coverage.csv",
    params:
        seed=config["seed"],
        grid=coverage_grid(),
        enclose=config["fit"]["enclose"],
        code=code("measure_coverage"),
    log:
        "results/logs/measure_coverage/{distribution}_{blocks}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/measure_coverage.py"


rule tabulate_coverage:
    """The coverage table."""
    localrule: True
    input:
        parts=expand("results/coverage/parts/{distribution}_{blocks}_coverage.csv", distribution=config["coverage"]["distributions"], blocks=config["coverage"]["blocks"]),
    output:
        tex="results/tables/coverage.tex",
        csv=report("results/tables/coverage.csv", caption="../report/coverage.rst", category="Tables"),
    params:
        code=code("tabulate_coverage"),
    log:
        "results/logs/tabulate_coverage.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/tabulate_coverage.py"
