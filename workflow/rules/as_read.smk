# The paper's analysis, on the record as read.


# Only for a station that excludes flagged periods: the first fit, in which they are found.
rule fit_first_tide:
    input:
        hourly="results/stations/{station}/hourly.parquet",
        source="results/stations/{station}/accounts/read.json",
    output:
        tide="results/stations/{station}/screening/tide.parquet",
        constituents="results/stations/{station}/screening/constituents.csv",
        account="results/stations/{station}/accounts/screening.json",
    log:
        "results/logs/fit_first_tide/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        latitude=setting("latitude"),
        span=config["tide"]["span"],
        exclude=setting("exclude"),
        shift=setting("shift"),
        min_years=config["fit"]["min_years"],
        holds=setting("holds"),
        code=code("fit_first_tide"),
    script:
        "../../scripts/fit_first_tide.py"


# Mean level and harmonic tide; fault flags; observed hours by month.
rule fit_tide:
    input:
        hourly="results/stations/{station}/hourly.parquet",
        source="results/stations/{station}/accounts/read.json",
        first=if_set("exclude_flags", *rules.fit_first_tide.output),
    output:
        tide="results/stations/{station}/tide.parquet",
        constituents="results/stations/{station}/constituents.csv",
        flags="results/stations/{station}/flags.csv",
        completeness="results/stations/{station}/completeness.csv",
        accounts=[
            "results/stations/{station}/accounts/flags.json",
            "results/stations/{station}/accounts/tide.json",
            "results/stations/{station}/accounts/completeness.json",
        ],
    log:
        "results/logs/fit_tide/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        latitude=setting("latitude"),
        span=config["tide"]["span"],
        exclude=setting("exclude"),
        shift=setting("shift"),
        min_years=config["fit"]["min_years"],
        holds=setting("holds"),
        exclude_flags=setting("exclude_flags"),
        keep=setting("keep_from_flags"),
        years=setting("years"),
        code=code("fit_tide"),
    script:
        "../../scripts/fit_tide.py"


# The surge, and its annual maxima with their counts.
rule find_maxima:
    input:
        tide="results/stations/{station}/tide.parquet",
        account="results/stations/{station}/accounts/tide.json",
    output:
        surge="results/stations/{station}/surge.parquet",
        maxima="results/stations/{station}/maxima.csv",
        accounts=[
            "results/stations/{station}/accounts/surge.json",
            "results/stations/{station}/accounts/maxima.json",
        ],
    log:
        "results/logs/find_maxima/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        surge=config["surge"],
        blocks=config["blocks"],
        holds=setting("holds"),
        code=code("find_maxima"),
    script:
        "../../scripts/find_maxima.py"


# Little's test and the storm-outage test.
rule examine_gaps:
    input:
        tide="results/stations/{station}/tide.parquet",
        account="results/stations/{station}/accounts/tide.json",
    output:
        tests="results/stations/{station}/missingness.csv",
        suspicious="results/stations/{station}/suspicious_outages.csv",
        account="results/stations/{station}/accounts/gaps.json",
    log:
        "results/logs/examine_gaps/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        shuffles=config["missingness"]["shuffles"],
        seed=config["seed"],
        code=code("examine_gaps"),
    script:
        "../../scripts/examine_gaps.py"


# Every estimator's levels and bootstrap, and its errors on the station's own complete years.
rule fit_levels:
    input:
        maxima=rules.find_maxima.output,
    output:
        fits="results/stations/{station}/fits.csv",
        levels="results/stations/{station}/return_levels.csv",
        trial="results/stations/{station}/gap_trial.csv",
        accounts=[
            "results/stations/{station}/accounts/levels.json",
            "results/stations/{station}/accounts/trial.json",
        ],
    log:
        "results/logs/fit_levels/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        periods=config["return_periods"],
        replicates=config["bootstrap"]["replicates"],
        first_month=config["blocks"]["first_month"],
        fit=config["fit"],
        gap_trial=config["gap_trial"],
        seed=config["seed"],
        code=code("fit_levels"),
    script:
        "../../scripts/fit_levels.py"


# What the synthetic gauge would give without gaps.
rule fit_demo_truth:
    input:
        complete="results/stations/{station}/complete.parquet",
    output:
        fit="results/stations/{station}/truth.json",
        maxima="results/stations/{station}/true_maxima.csv",
    log:
        "results/logs/fit_demo_truth/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        surge=config["surge"],
        first_month=config["blocks"]["first_month"],
        periods=config["return_periods"],
        code=code("fit_demo_truth"),
    script:
        "../../scripts/fit_demo_truth.py"
