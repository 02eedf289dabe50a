# Rules whose work is now part of another's. Their names still serve on the command line.

MERGED_INTO = {
    "flag_faults": "fit_tide",
    "measure_completeness": "fit_tide",
    "compute_surge": "find_maxima",
    "run_gap_trial": "fit_levels",
    "render_section": "review_station",
    "plot_missing": "plot_stations",
    "plot_decomposition": "plot_stations",
}


def rename_rules_in(settings, *options):
    for option in options:
        given = getattr(settings, option, ())
        if not MERGED_INTO.keys().isdisjoint(given):
            setattr(settings, option, {MERGED_INTO.get(name, name) for name in given})


rename_rules_in(workflow.dag_settings, "targets", "forcerun", "until", "omit_from", "allowed_rules")
rename_rules_in(workflow.scheduling_settings, "prioritytargets")
