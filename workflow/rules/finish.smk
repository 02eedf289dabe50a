# The one rule that needs LaTeX.
rule build_pdf:
    input:
        figures=lambda wildcards: [figure(number, "pdf") for number in figure_numbers()],
        tables=latex_tables,
    output:
        pdf="results/tables_and_figures.pdf",
    log:
        "results/logs/build_pdf.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        captions=lambda wildcards: captions_of(figure_numbers()),
        code=code("build_pdf"),
    script:
        "../../scripts/build_pdf.py"


# Versions, config and seed.
rule record_provenance:
    input:
        results=lambda wildcards: results_of(wildcards.part),
    output:
        record="results/provenance/{part}.json",
    log:
        "results/logs/record_provenance/{part}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=lambda wildcards: settings_of(wildcards.part),
        code=code("record_provenance"),
    script:
        "../../scripts/record_provenance.py"


# Waits for everything else, names stations that have left the config, and fails if one did.
rule check_stations:
    input:
        results=lambda wildcards: last_outputs(wildcards.target),
        overviews=each_listed(rules.review_station.output.overview),
    output:
        done="results/checks/{target}.txt",
    log:
        "results/logs/check_stations/{target}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        known=[*STATIONS, *DEMOS],
        code=code("check_stations"),
    script:
        "../../scripts/check_stations.py"
