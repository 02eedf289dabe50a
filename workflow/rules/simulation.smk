# A job fits all its settings together, which is what makes it fast.
rule simulate:
    output:
        summary="results/simulation/parts/{distribution}_{blocks}_summary.csv",
        redraws="results/simulation/parts/{distribution}_{blocks}_redraws.csv",
    log:
        "results/logs/simulate/{distribution}_{blocks}.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        grid=grid_of("simulation"),
        code=code("simulate"),
    script:
        "../../scripts/simulate.py"


# One summary and one count of redraws.
rule gather_simulation:
    input:
        summary=study_parts("simulation", "summary"),
        redraws=study_parts("simulation", "redraws"),
    output:
        summary=report(
            "results/simulation/summary.csv", caption="../report/summary.rst", category="Tables"
        ),
        redraws="results/simulation/redraws.csv",
    log:
        "results/logs/gather_simulation.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("gather_simulation"),
    script:
        "../../scripts/gather_simulation.py"


# Tables 1-3 and S1-S6.
rule tabulate_simulation:
    input:
        summary="results/simulation/summary.csv",
    output:
        tex=[f"{stem}.tex" for stem in SIMULATION_TABLES],
        csv=[f"{stem}.csv" for stem in SIMULATION_TABLES],
    log:
        "results/logs/tabulate_simulation.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("tabulate_simulation"),
    script:
        "../../scripts/tabulate_simulation.py"


# The published cells beside ours.
rule compare_simulation:
    input:
        summary="results/simulation/summary.csv",
    output:
        tex="results/tables/comparison_simulation.tex",
        csv=report(
            "results/tables/comparison_simulation.csv",
            caption="../report/comparison.rst",
            category="Tables",
        ),
    log:
        "results/logs/compare_simulation.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("compare_simulation"),
    script:
        "../../scripts/compare_simulation.py"


# Figures 1 and 2.
rule plot_illustrations:
    output:
        first_pdf=figure(1, "pdf"),
        first_png=reported_figure(1),
        second_pdf=figure(2, "pdf"),
        second_png=reported_figure(2),
    log:
        "results/logs/plot_illustrations.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        code=code("plot_illustrations"),
    script:
        "../../scripts/plot_illustrations.py"


# Figures 3 and 4.
rule plot_simulation:
    input:
        summary="results/simulation/summary.csv",
    output:
        third_pdf=figure(3, "pdf"),
        third_png=reported_figure(3),
        fourth_pdf=figure(4, "pdf"),
        fourth_png=reported_figure(4),
    log:
        "results/logs/plot_simulation.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("plot_simulation"),
    script:
        "../../scripts/plot_simulation.py"
