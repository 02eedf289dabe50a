rule flag_faults:
    """Makes its own tide fit, as `fit_tide` may leave the flagged periods out."""
    input:
        hourly=of_station("hourly.parquet"),
        after=[account("read")],
    output:
        flags=of_station("flags.csv"),
        account=account("flags"),
    params:
        latitude=station_setting("latitude"),
        exclude=station_setting("exclude"),
        span=config["tide"]["span"],
        code=code("flag_faults"),
    log:
        "results/logs/flag_faults/{station}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/flag_faults.py"


rule fit_tide:
    """Mean level and harmonic tide."""
    input:
        hourly=of_station("hourly.parquet"),
        flags=when_excluding_flags(of_station("flags.csv")),
        after=tide_follows,
    output:
        tide=of_station("tide.parquet"),
        constituents=of_station("constituents.csv"),
        account=account("tide"),
    params:
        latitude=station_setting("latitude"),
        exclude=station_setting("exclude"),
        span=config["tide"]["span"],
        exclude_flags=excluded_flags,
        code=code("fit_tide"),
    log:
        "results/logs/fit_tide/{station}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/fit_tide.py"


rule compute_surge:
    """Hourly residual or skew surge."""
    input:
        tide=of_station("tide.parquet"),
        after=[account("tide")],
    output:
        surge=of_station("surge.parquet"),
        account=account("surge"),
    params:
        surge=config["surge"],
        code=code("compute_surge"),
    log:
        "results/logs/compute_surge/{station}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compute_surge.py"
