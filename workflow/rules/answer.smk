# From the screened record to the verdict, split along what users change.


# The record less what is surely not storm surge, its maxima, and the cyclones that it met.
# Neighbours read what is under alone/, so two stations may name each other.
rule screen_record:
    input:
        hourly="results/stations/{station}/hourly.parquet",
        source="results/stations/{station}/accounts/read.json",
        tide=rules.fit_tide.output,
        tracks=declarable(own_tracks),
    output:
        hours="results/stations/{station}/screened.parquet",
        harmonics="results/stations/{station}/screened_tide.json",
        findings="results/stations/{station}/alone/screening.csv",
        maxima="results/stations/{station}/alone/screened_maxima.csv",
        cyclones="results/stations/{station}/alone/cyclones.csv",
        tracks=[
            "results/stations/{station}/tracks/points.parquet",
            "results/stations/{station}/tracks/passages.parquet",
        ],
        accounts=[
            "results/stations/{station}/accounts/cyclones.json",
            "results/stations/{station}/accounts/screened_alone.json",
        ],
    log:
        "results/logs/screen_record/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        settings=settings(
            "latitude",
            "longitude",
            "cyclones",
            "exclude",
            "keep",
            "floods",
            "tide",
            "surge",
            "blocks",
            "fit",
        ),
        versions=versions(own_tracks),
        code=code("screen_record"),
    script:
        "../../scripts/screen_record.py"


# What the neighbours add; then the recommended surge and still water,
# their checks, and the second opinions.
rule fit_posteriors:
    input:
        hourly="results/stations/{station}/hourly.parquet",
        source="results/stations/{station}/accounts/read.json",
        tide=rules.fit_tide.output,
        maxima=rules.find_maxima.output,
        screened=rules.screen_record.output,
        neighbours=of_neighbours(
            "results/stations/{station}/accounts/read.json", *rules.screen_record.output
        ),
    output:
        neighbours="results/stations/{station}/neighbours.csv",
        neighbour_storms="results/stations/{station}/neighbour_storms.csv",
        findings="results/stations/{station}/screening.csv",
        maxima="results/stations/{station}/screened_maxima.csv",
        cyclones="results/stations/{station}/cyclones.csv",
        surge="results/stations/{station}/posteriors/surge.npz",
        surge_levels="results/stations/{station}/bayes_levels.csv",
        floods="results/stations/{station}/floods.csv",
        water="results/stations/{station}/posteriors/water.npz",
        water_levels="results/stations/{station}/water_levels.csv",
        water_maxima="results/stations/{station}/water_maxima.csv",
        tidal_datums="results/stations/{station}/tidal_datums.csv",
        mean_level="results/stations/{station}/water_mean_level.parquet",
        opinions="results/stations/{station}/second_opinions.csv",
        thresholds="results/stations/{station}/pot_thresholds.csv",
        accounts=[
            "results/stations/{station}/accounts/neighbours.json",
            "results/stations/{station}/accounts/screened.json",
            "results/stations/{station}/accounts/headline.json",
            "results/stations/{station}/accounts/water.json",
            "results/stations/{station}/accounts/checks.json",
            "results/stations/{station}/accounts/opinions.json",
        ],
    log:
        "results/logs/fit_posteriors/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        settings=settings(
            *("latitude", "longitude", "holds", "datum", "shift", "output_datum", "epoch"),
            *("floods", "floods_complete", "prior", "water", "return_periods", "design.period"),
            *("tide", "surge", "blocks", "fit", "pot", "bootstrap", "seed"),
        ),
        neighbours=neighbours,
        code=code("fit_posteriors"),
    script:
        "../../scripts/fit_posteriors.py"


# The levels to build to, flood days and hydrographs, from the stored posterior.
rule design_for_rise:
    input:
        hourly="results/stations/{station}/hourly.parquet",
        source="results/stations/{station}/accounts/read.json",
        screened=rules.screen_record.output,
        fits=rules.fit_posteriors.output,
        projections=declarable(own_projections),
    output:
        levels="results/stations/{station}/design_levels.csv",
        projection="results/stations/{station}/projection.csv",
        flood_days="results/stations/{station}/flood_days.csv",
        hydrograph="results/stations/{station}/hydrograph.csv",
        future="results/stations/{station}/future_levels.csv",
        accounts=[
            "results/stations/{station}/accounts/design.json",
            "results/stations/{station}/accounts/flooding.json",
        ],
    log:
        "results/logs/design_for_rise/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        settings=settings("latitude", "longitude", "design", "thresholds"),
        versions=versions(own_projections),
        code=code("design_for_rise"),
    script:
        "../../scripts/design_for_rise.py"


# The recommendation and the verdict.
rule review_station:
    input:
        hourly="results/stations/{station}/hourly.parquet",
        source="results/stations/{station}/accounts/read.json",
        tide=rules.fit_tide.output,
        maxima=rules.find_maxima.output,
        gaps=rules.examine_gaps.output,
        levels=rules.fit_levels.output,
        screened=rules.screen_record.output,
        fits=rules.fit_posteriors.output,
        design=rules.design_for_rise.output,
    output:
        recommended="results/stations/{station}/recommended.csv",
        verdict="results/stations/{station}/verdict.csv",
        messages="results/stations/{station}/messages.csv",
        largest="results/stations/{station}/largest_surges.csv",
        flagged="results/stations/{station}/flagged_maxima.csv",
        look_up="results/stations/{station}/gaps_to_look_up.csv",
        overview="results/stations/{station}/overview.json",
        account="results/stations/{station}/accounts/review.json",
    log:
        "results/logs/review_station/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        station=settings(*IDENTITY_KEYS),
        settings=settings(
            *("latitude", "longitude", "holds", "floods_complete", "accept", "recommend"),
            *("surge", "return_periods", "design.period", "display_units"),
        ),
        code=code("review_station"),
    script:
        "../../scripts/review_station.py"
