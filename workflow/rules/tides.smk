# Mean level and harmonic tide; fault flags; observed hours by month.
rule fit_tide:
    input:
        hourly=of_station("hourly.parquet"),
        first_fit=when_excluding_flags(
            of_station("screening/tide.parquet"), of_station("screening/constituents.csv")
        ),
        after=tide_follows,
    output:
        tide=of_station("tide.parquet"),
        constituents=of_station("constituents.csv"),
        flags=of_station("flags.csv"),
        completeness=of_station("completeness.csv"),
        accounts=accounts("tide", "flags", "completeness"),
    log:
        "results/logs/fit_tide/{station}.log",
    conda:
        ENVIRONMENT
    params:
        latitude=station_setting("latitude"),
        exclude=station_setting("exclude"),
        span=config["tide"]["span"],
        exclude_flags=excluded_flags,
        keep=kept_from_flags,
        years=station_setting("years"),
        code=code("fit_tide"),
    script:
        "../../scripts/fit_tide.py"


# Only for a station that excludes flagged periods: the first fit, in which they are found.
rule screen_tide:
    input:
        hourly=of_station("hourly.parquet"),
        after=accounts("read"),
    output:
        tide=of_station("screening/tide.parquet"),
        constituents=of_station("screening/constituents.csv"),
        accounts=accounts("screening"),
    log:
        "results/logs/screen_tide/{station}.log",
    conda:
        ENVIRONMENT
    params:
        latitude=station_setting("latitude"),
        exclude=station_setting("exclude"),
        span=config["tide"]["span"],
        code=code("screen_tide"),
    script:
        "../../scripts/screen_tide.py"
