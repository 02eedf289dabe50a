# Local, as compute nodes may lack a network. No `code`: an edit must not fetch again.
rule download_record:
    output:
        account=account("download"),
    log:
        "results/logs/download_record/{station}.log",
    priority: 1  # before the study; the later stages go first anyway, as they have inputs
    localrule: True
    conda:
        ENVIRONMENT
    params:
        source=station_keys("service", "record", "years"),
        remember=lambda wildcards: download_attempt(wildcards.station),
    script:
        "../../scripts/download_record.py"


# One hourly series from a station's files.
rule read_record:
    input:
        files=declarable_files,
        after=download_account,
    output:
        files_written("read_record"),
        stamp=touch(of_station(WORKFLOW_STAMP)),
    log:
        "results/logs/read_record/{station}.log",
    wildcard_constraints:
        station=f"(?!{DEMO_ID}/){ID_PATTERN}",
    conda:
        ENVIRONMENT
    params:
        patterns=station_setting("files"),
        versions=file_versions,
        service=station_setting("service"),
        options=read_options(),
        years=station_setting("years"),
        code=code("read_record"),
    script:
        "../../scripts/read_record.py"


# The synthetic gauge.
rule generate_demo:
    output:
        files_written("read_record"),
        complete=of_station("complete.parquet"),
        stamp=touch(of_station(WORKFLOW_STAMP)),
    log:
        "results/logs/generate_demo/{station}.log",
    wildcard_constraints:
        station=DEMO_ID,
    priority: 1  # as for a download
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        code=code("generate_demo"),
    script:
        "../../scripts/generate_demo.py"
