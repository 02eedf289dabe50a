# Rules that list the stations are local: which ones they list follows from the target, and a
# cluster job is not told the target.


# Figures 5 and 6.
rule plot_stations:
    input:
        sources=each_listed("results/stations/{station}/accounts/read.json"),
        completeness=each_listed("results/stations/{station}/completeness.csv"),
        maxima=each_listed("results/stations/{station}/maxima.csv"),
        tides=each_listed("results/stations/{station}/tide.parquet"),
        surges=each_listed("results/stations/{station}/surge.parquet"),
    output:
        pdfs=[figure(5, "pdf"), figure(6, "pdf")],
        fifth=reported_figure(5),
        sixth=reported_figure(6),
    log:
        "results/logs/plot_stations.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stations=identities,
        example=figure_example,
        first_month=config["blocks"]["first_month"],
        code=code("plot_stations"),
    script:
        "../../scripts/plot_stations.py"


# Table 4, the same for the estimators that the paper lacks, and the recommended levels.
rule tabulate_levels:
    input:
        sources=each_listed("results/stations/{station}/accounts/read.json"),
        levels=each_listed("results/stations/{station}/return_levels.csv"),
        overviews=each_listed("results/stations/{station}/overview.json"),
    output:
        tex="results/tables/table4_return_levels.tex",
        csv=report(
            "results/tables/table4_return_levels.csv",
            caption="../report/table4.rst",
            category="Tables",
        ),
        extra_tex="results/tables/extra_return_levels.tex",
        extra_csv="results/tables/extra_return_levels.csv",
        recommended=report(
            "results/tables/recommended_levels.csv",
            caption="../report/recommended.rst",
            category="Tables",
        ),
        water_tex="results/tables/water_levels.tex",
        water_csv="results/tables/water_levels.csv",
        stations="results/tables/stations.csv",
        places="results/stations.geojson",
    log:
        "results/logs/tabulate_levels.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stations=identities,
        code=code("tabulate_levels"),
    script:
        "../../scripts/tabulate_levels.py"


# The published Table 4 and gap counts beside ours.
rule compare_stations:
    input:
        levels=each_in_paper("results/stations/{station}/return_levels.csv"),
        counts=each_in_paper("results/stations/{station}/accounts/maxima.json"),
    output:
        tex="results/tables/comparison_stations.tex",
        levels=report(
            "results/tables/comparison_stations.csv",
            caption="../report/comparison.rst",
            category="Tables",
        ),
        gaps="results/tables/comparison_gaps.csv",
    log:
        "results/logs/compare_stations.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stations=in_paper,
        code=code("compare_stations"),
    script:
        "../../scripts/compare_stations.py"
