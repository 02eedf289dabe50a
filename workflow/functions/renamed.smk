# Old names of rules, which still serve on the command line.

MERGED_INTO = {
    "screen_tide": "fit_first_tide",
    "flag_faults": "fit_tide",
    "measure_completeness": "fit_tide",
    "compute_surge": "find_maxima",
    "run_gap_trial": "fit_levels",
    "plot_missing": "plot_stations",
    "plot_decomposition": "plot_stations",
}


class RulesAndOldNames(dict):
    """Finds a rule by an old name too, but lists it only once."""

    def __contains__(self, name):
        return super().__contains__(MERGED_INTO.get(name, name))

    def __missing__(self, name):
        return self[MERGED_INTO[name]]


# Snakemake has no aliases for rules, so this takes a private attribute. Only a command that uses an
# old name comes here.
if MERGED_INTO.keys() & {word.rpartition("=")[2].removeprefix("-R") for word in sys.argv}:
    workflow._rules = RulesAndOldNames(workflow._rules)
