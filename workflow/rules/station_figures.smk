# Rules that list the stations are local: which ones they list follows from the target, and a
# cluster job is not told the target.


# Figure 5.
rule plot_missing:
    input:
        sources=each_listed(account("read")),
        completeness=each_listed(of_station("completeness.csv")),
    output:
        pdf=figure(5, "pdf"),
        png=reported_figure(5),
    log:
        "results/logs/plot_missing.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stations=identities,
        code=code("plot_missing"),
    script:
        "../../scripts/plot_missing.py"


# Figure 6.
rule plot_decomposition:
    input:
        sources=each_listed(account("read")),
        maxima=each_listed(of_station("maxima.csv")),
        tides=each_listed(of_station("tide.parquet")),
        surges=each_listed(of_station("surge.parquet")),
    output:
        pdf=figure(6, "pdf"),
        png=reported_figure(6),
    log:
        "results/logs/plot_decomposition.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        stations=identities,
        example=figure_example,
        first_month=config["blocks"]["first_month"],
        code=code("plot_decomposition"),
    script:
        "../../scripts/plot_decomposition.py"


# Table 4, and the same for the estimators that the paper lacks.
rule tabulate_levels:
    input:
        sources=each_listed(account("read")),
        levels=each_listed(of_station("return_levels.csv")),
    output:
        tex="results/tables/table4_return_levels.tex",
        csv=report(
            "results/tables/table4_return_levels.csv",
            caption="../report/table4.rst",
            category="Tables",
        ),
        extra_tex="results/tables/extra_return_levels.tex",
        extra_csv="results/tables/extra_return_levels.csv",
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
        levels=each_in_paper(of_station("return_levels.csv")),
        counts=each_in_paper(account("maxima")),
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
