# How often the intervals hold the truth.
rule measure_coverage:
    output:
        coverage="results/coverage/parts/{distribution}_{blocks}_coverage.csv",
    log:
        "results/logs/measure_coverage/{distribution}_{blocks}.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        grid=coverage_grid(),
        enclose=config["fit"]["enclose"],
        code=code("measure_coverage"),
    script:
        "../../scripts/measure_coverage.py"


# The coverage table.
rule tabulate_coverage:
    input:
        parts=study_parts("coverage", "coverage"),
    output:
        tex="results/tables/coverage.tex",
        csv=report(
            "results/tables/coverage.csv", caption="../report/coverage.rst", category="Tables"
        ),
    log:
        "results/logs/tabulate_coverage.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("tabulate_coverage"),
    script:
        "../../scripts/tabulate_coverage.py"
