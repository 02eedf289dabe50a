# From a service, files or a seed to one hourly series. An account holds a stage's notes and facts,
# or its failure: see surgemax.pipeline.accounts.


# Local, as compute nodes may lack a network. No `code`: an edit must not fetch again.
rule download_record:
    output:
        account="results/stations/{station}/accounts/download.json",
    log:
        "results/logs/download_record/{station}.log",
    priority: 1  # before the study; the later stages go first anyway, as they have inputs
    localrule: True
    conda:
        ENVIRONMENT
    params:
        source=settings("service", "record", "years"),
        remember=lambda wildcards: download_attempt(wildcards.station),
    script:
        "../../scripts/download_record.py"


# One hourly series from a station's files.
rule read_record:
    input:
        files=declarable(station_files),
        download=if_set("service", rules.download_record.output.account),
    output:
        hourly="results/stations/{station}/hourly.parquet",
        account="results/stations/{station}/accounts/read.json",
        stamp=touch("results/stations/{station}/accounts/workflow.stamp"),
    log:
        "results/logs/read_record/{station}.log",
    wildcard_constraints:
        station=f"(?!{DEMO_ID}/){ID_PATTERN}",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        patterns=setting("files"),
        versions=versions(station_files),
        service=setting("service"),
        options=settings(*READ_OPTIONS),
        holds=setting("holds"),
        years=setting("years"),
        code=code("read_record"),
    script:
        "../../scripts/read_record.py"


# The synthetic gauge.
rule generate_demo:
    output:
        hourly="results/stations/{station}/hourly.parquet",
        complete="results/stations/{station}/complete.parquet",
        account="results/stations/{station}/accounts/read.json",
        stamp=touch("results/stations/{station}/accounts/workflow.stamp"),
    log:
        "results/logs/generate_demo/{station}.log",
    wildcard_constraints:
        station=DEMO_ID,
    priority: 1  # as for a download
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        code=code("generate_demo"),
    script:
        "../../scripts/generate_demo.py"
