rule build_pdf:
    """The one rule that needs LaTeX."""
    localrule: True
    input:
        figures=lambda wildcards: [figure(number, "pdf") for number in figure_numbers()],
        tables=latex_tables,
    output:
        pdf="results/tables_and_figures.pdf",
    params:
        captions=captions,
        code=code("build_pdf"),
    log:
        "results/logs/build_pdf.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/build_pdf.py"


rule record_provenance:
    """Versions, config and seed."""
    localrule: True
    input:
        results=lambda wildcards: results_of(wildcards.part),
    output:
        record="results/provenance/{part}.json",
    params:
        settings=lambda wildcards: settings_of(wildcards.part),
        code=code("record_provenance"),
    log:
        "results/logs/record_provenance/{part}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/record_provenance.py"


rule check_stations:
    """Waits for everything else, then fails if a station did."""
    localrule: True
    input:
        results=lambda wildcards: last_outputs(wildcards.target),
        overviews=each_listed(of_station("overview.json")),
    output:
        done="results/checks/{target}.txt",
    params:
        code=code("check_stations"),
    log:
        "results/logs/check_stations/{target}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/check_stations.py"
