# The paper's figures and tables: their files, captions and order.

from surgemax.station.outputs.layout import FIGURES

SIMULATION_TABLES = [
    f"results/tables/table{prefix}{first + offset}_{distribution}_scenario_{scenario}"
    for distribution, prefix, first in [("exponential", "", 1), ("t", "S", 1), ("beta", "S", 4)]
    for offset, scenario in enumerate(["I", "II", "III"])
    if distribution in config["simulation"]["distributions"]
    and scenario in config["simulation"]["scenarios"]
]
SIMULATION_COMPARISON = "results/tables/comparison_simulation"


def figure(number, kind):
    return f"results/figures/{FIGURES[number]}.{kind}"


def reported_figure(number):
    return report(
        figure(number, "png"), caption=f"../report/figure{number}.rst", category="Figures"
    )


def figure_numbers():
    return [1, 2, 3, 4, *only_if(listed(), 5, 6)]


def captions_of(numbers):
    paths = (ROOT / "workflow" / "report" / f"figure{number}.rst" for number in numbers)
    return [" ".join(path.read_text(encoding="utf-8").split()) for path in paths]


def station_tables():
    names = ["table4_return_levels", "extra_return_levels", "water_levels"]
    names += only_if(in_paper(), "comparison_stations")
    return [f"results/tables/{name}" for name in names]


def latex_tables(wildcards):
    """In the order of the PDF: the numbered tables, then the others."""
    stems = [*SIMULATION_TABLES, *only_if(listed(), *station_tables()), SIMULATION_COMPARISON]
    return [f"{stem}.tex" for stem in sorted(stems, key=lambda stem: "tables/table" not in stem)]


def item_files(figures, tables):
    files = [figure(number, kind) for number in figures for kind in ("pdf", "png")]
    return files + [f"{stem}.{kind}" for stem in tables for kind in ("tex", "csv")]


def study_items():
    return item_files([1, 2, 3, 4], [*SIMULATION_TABLES, SIMULATION_COMPARISON])


def study_shown():
    names = [Path(stem).name for stem in [*SIMULATION_TABLES, SIMULATION_COMPARISON]]
    return {"captions": captions_of([1, 2, 3, 4]), "tables": names}
