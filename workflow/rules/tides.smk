# Mean level and harmonic tide.
rule fit_tide:
    input:
        hourly=of_station("hourly.parquet"),
        flags=when_excluding_flags(of_station("flags.csv")),
        after=tide_follows,
    output:
        tide=of_station("tide.parquet"),
        constituents=of_station("constituents.csv"),
        account=account("tide"),
    log:
        "results/logs/fit_tide/{station}.log",
    conda:
        ENVIRONMENT
    params:
        latitude=station_setting("latitude"),
        exclude=station_setting("exclude"),
        span=config["tide"]["span"],
        exclude_flags=excluded_flags,
        code=code("fit_tide"),
    script:
        "../../scripts/fit_tide.py"


# Only for a station that excludes flagged periods: the first fit, from which they are found.
use rule fit_tide as screen_tide with:
    input:
        hourly=of_station("hourly.parquet"),
        after=[account("read")],
    output:
        tide=of_station("screening/tide.parquet"),
        constituents=of_station("screening/constituents.csv"),
        account=account("screening"),
    log:
        "results/logs/screen_tide/{station}.log",
    params:
        latitude=station_setting("latitude"),
        exclude=station_setting("exclude"),
        span=config["tide"]["span"],
        exclude_flags=[],
        code=code("fit_tide"),


# Clock errors, spikes, flat lines and datum steps.
rule flag_faults:
    input:
        unpack(tide_to_flag),
    output:
        flags=of_station("flags.csv"),
        account=account("flags"),
    log:
        "results/logs/flag_faults/{station}.log",
    conda:
        ENVIRONMENT
    params:
        code=code("flag_faults"),
    script:
        "../../scripts/flag_faults.py"


# Hourly residual or skew surge.
rule compute_surge:
    input:
        tide=of_station("tide.parquet"),
        after=[account("tide")],
    output:
        surge=of_station("surge.parquet"),
        account=account("surge"),
    log:
        "results/logs/compute_surge/{station}.log",
    conda:
        ENVIRONMENT
    params:
        surge=config["surge"],
        code=code("compute_surge"),
    script:
        "../../scripts/compute_surge.py"
