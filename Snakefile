# Storm-surge return levels from tide-gauge records with gaps. See README.md for the targets.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/functions/config.smk"


if holds_settings("config.yaml"):  # a folder without one gets the defaults

    configfile: "config.yaml"


check_config("config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/functions/renamed.smk"
include: "workflow/functions/stations.smk"
include: "workflow/functions/studies.smk"
include: "workflow/functions/items.smk"
include: "workflow/functions/targets.smk"
include: "workflow/rules/records.smk"
include: "workflow/rules/as_read.smk"
include: "workflow/rules/answer.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/station_figures.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/coverage.smk"
include: "workflow/rules/finish.smk"


onstart:
    or_exit(lock_folder)


onerror:
    repeat_station_failures()


rule all:
    default_target: True
    input:
        outputs_of("all"),


rule demo:
    input:
        outputs_of("demo"),


rule stations:
    input:
        outputs_of("stations"),


rule simulation:
    input:
        outputs_of("simulation"),


rule coverage:
    input:
        outputs_of("coverage"),


rule pdf:
    input:
        outputs_of("pdf"),
