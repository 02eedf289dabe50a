# Rules that list the stations are local: which ones they list follows from the target, and a
# cluster job is not told the target.


rule plot_missing:
    """Figure 5."""
    localrule: True
    input:
        sources=each_listed(account("read")),
        completeness=each_listed(of_station("completeness.csv")),
    output:
        pdf=figure(5, "pdf"),
        png=reported_figure(5),
    params:
        stations=identities,
        code=code("plot_missing"),
    log:
        "results/logs/plot_missing.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/plot_missing.py"


rule plot_decomposition:
    """Figure 6."""
    localrule: True
    input:
        sources=each_listed(account("read")),
        maxima=each_listed(of_station("maxima.csv")),
        tides=each_listed(of_station("tide.parquet")),
        surges=each_listed(of_station("surge.parquet")),
    output:
        pdf=figure(6, "pdf"),
        png=reported_figure(6),
    params:
        stations=identities,
        example=figure_example,
        first_month=config["blocks"]["first_month"],
        code=code("plot_decomposition"),
    log:
        "results/logs/plot_decomposition.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/plot_decomposition.py"


rule tabulate_levels:
    """Table 4, and the same for the estimators that the paper lacks."""
    localrule: True
    input:
        sources=each_listed(account("read")),
        levels=each_listed(of_station("return_levels.csv")),
    output:
        tex="results/tables/table4_return_levels.tex",
        csv=report("results/tables/table4_return_levels.csv", caption="../report/table4.rst", category="Tables"),
        extra_tex="results/tables/extra_return_levels.tex",
        extra_csv="results/tables/extra_return_levels.csv",
    params:
        stations=identities,
        code=code("tabulate_levels"),
    log:
        "results/logs/tabulate_levels.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/tabulate_levels.py"


rule compare_stations:
    """The published Table 4 and gap counts beside ours."""
    localrule: True
    input:
        levels=each_in_paper(of_station("return_levels.csv")),
        counts=each_in_paper(account("maxima")),
    output:
        tex="results/tables/comparison_stations.tex",
        levels=report("results/tables/comparison_stations.csv", caption="../report/comparison.rst", category="Tables"),
        gaps="results/tables/comparison_gaps.csv",
    params:
        stations=in_paper,
        code=code("compare_stations"),
    log:
        "results/logs/compare_stations.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compare_stations.py"
