import io
import subprocess

import numpy as np
import pandas as pd
import pytest

from surgemax.common.coastline import shore_polygons
from surgemax.extremes.estimators.levels import empty_levels
from surgemax.report.figures.decomposition import decomposition_figure
from surgemax.report.figures.missing import missing_figure
from surgemax.report.figures.style import as_svg
from surgemax.report.labels import Identity, identify, number
from surgemax.report.tables.document import compile_pdf, document_source
from surgemax.report.tables.levels import levels_latex

NAMES = ["A & B_1 100% $x$", r"[a] \input{x} #1 ~^ <b> -- 'q' |", "*Sept-Îles"]


def station(name, latitude=None, longitude=None):
    return Identity("a", name, latitude, longitude, False)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1.005e-5, "0.00"),
        (-0.001, "0.00"),
        (12.345, "12.35"),
        (512.7, "513"),
        (331340.3, "3.3e5"),
        (np.nan, "–"),
    ],
)
def test_numbers(value, text):
    assert number(value) == text


def test_the_config_wins_over_the_source_even_with_zero():
    known = identify({"id": "a", "latitude": 0.0}, {"name": "N", "latitude": 5, "longitude": 342.5})
    assert (known.name, known.latitude, known.longitude) == ("N", 0, -17.5)


def test_names_print_as_typed_and_wide_tables_fit_the_page(tmp_path, program):
    program("pdflatex")
    levels = empty_levels(["hard", "soft_uc"], [2, 10, 20, 50, 100], "no file /a_b/" + "long/" * 40)
    levels[["level", "se", "lower", "upper", "bootstrap_failed"]] = (
        88.88,
        1.2e13,
        11.11,
        9.9e12,
        0.45,
    )
    table = tmp_path / "table4_return_levels.tex"
    table.write_text(
        levels_latex([(station(name), levels) for name in [*NAMES, "東京 " + "long " * 50]])
    )
    log = compile_pdf(document_source([], [table]), [], tmp_path / "a.pdf")
    text = subprocess.check_output([program("pdftotext"), tmp_path / "a.pdf", "-"], text=True)
    assert [name for name in [*NAMES, "[U+6771][U+4EAC]"] if name not in text] == []
    assert "Overfull" not in log


@pytest.mark.parametrize("count", [1, 30])
def test_names_are_text_in_figures(count):
    figure = missing_figure([(station(NAMES[0]), pd.Series([0.1, 1], [2000, 2001]))] * count)
    assert b"A &amp; B_1 100% $x$" in as_svg(figure)


def test_the_coastline_is_the_real_one():
    from matplotlib.path import Path

    def is_land(point):
        inside = [
            land
            for outline, land in shore_polygons((-70, -60, 42, 48))
            if Path(outline).contains_point(point)
        ]
        return bool(inside) and inside[-1]

    assert is_land((-66.64, 45.96))  # Fredericton
    assert not is_land((-66.0, 44.95))  # the Bay of Fundy


def test_a_map_across_the_date_line_stays_local():
    figure = decomposition_figure(
        [station("Suva", -18.1, 178.4), station("Apia", -13.8, -171.8)], None
    )
    figure.savefig(io.BytesIO(), format="png")
    west, east = figure.axes[0].get_xlim()
    assert 170 < west < 178.4 < 188.2 < east < 200
