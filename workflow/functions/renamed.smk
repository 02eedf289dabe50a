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


class RulesAndOldNames(dict):
    """Finds a rule by an old name too, but lists it only once."""

    def __contains__(self, name):
        return super().__contains__(MERGED_INTO.get(name, name))

    def __missing__(self, name):
        return self[MERGED_INTO[name]]


# Snakemake has no aliases for rules, and shows a Snakefile its options only after reading it. This
# is the one private name that the workflow touches, and a test holds it.
workflow._rules = RulesAndOldNames(workflow._rules)
