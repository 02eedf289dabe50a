# The jobs of the simulation and coverage studies, and their share of the settings.


def grid_of(section):
    """A study's settings, less those that only decide which jobs there are."""
    return {
        key: value
        for key, value in config[section].items()
        if key not in ("distributions", "blocks")
    }


def coverage_grid():
    size = config["simulation"]["block_size"]
    return grid_of("coverage") | {
        "scenarios": ["I", "II", "III"],
        "block_size": size,
        "block_sizes_ii": [size],
    }


def study_parts(study, name):
    grid = config[study]
    return expand(
        f"results/{study}/parts/{{distribution}}_{{blocks}}_{name}.csv",
        distribution=grid["distributions"],
        blocks=grid["blocks"],
    )
