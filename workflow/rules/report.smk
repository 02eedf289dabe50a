# The page.


# A station's figures and its section of the report.
rule render_section:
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
        review=rules.review_station.output,
        truth=if_demo(*rules.fit_demo_truth.output),
    output:
        section="results/stations/{station}/section.html",
    log:
        "results/logs/render_section/{station}.log",
    group:
        "station"
    conda:
        ENVIRONMENT
    params:
        shown=lambda wildcards: settings_shown(entry(wildcards.station), config),
        code=code("render_section"),
    script:
        "../../scripts/render_section.py"


# The self-contained page. It waits for the parts that the target builds, and shows the other as an
# earlier run left it, so that neither target sets off the other's jobs.
rule build_report:
    input:
        sections=if_built("stations", each_listed(rules.render_section.output.section)),
        overviews=if_built("stations", each_listed(rules.review_station.output.overview)),
        study=if_built("simulation", lambda wildcards: study_items()),
    output:
        page=report("results/report.html", caption="../report/report.rst", category="Report"),
    log:
        "results/logs/build_report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        sections=section_files,
        study_files=study_items(),
        study=study_shown(),
        periods=config["return_periods"],
        code=code("build_report"),
    script:
        "../../scripts/build_report.py"
