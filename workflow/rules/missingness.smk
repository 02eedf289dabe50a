# Little's test and the storm-outage test.
rule examine_gaps:
    input:
        tables=tables_read("examine_gaps"),
        after=accounts_read("examine_gaps"),
    output:
        files_written("examine_gaps"),
    log:
        "results/logs/examine_gaps/{station}.log",
    conda:
        ENVIRONMENT
    params:
        settings=settings_used("examine_gaps"),
        code=code("examine_gaps", "run_stages"),
    script:
        "../../scripts/run_stages.py"
