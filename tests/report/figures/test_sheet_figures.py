from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from surgemax.report.figures.flood_days import flood_days_plot
from surgemax.report.figures.hydrograph import hydrograph_plot
from surgemax.report.figures.station_map import draw_map
from surgemax.report.figures.style import as_svg, new_figure
from surgemax.report.labels import Identity


def test_names_stay_text_and_levels_turn_into_feet():
    days = {"threshold": r"$\quay$", "scenario": ["observed", "$a$"], "year": [2020, 2030]}
    days = pd.DataFrame(days | {"days": [0, 30], "level": 3.048})
    assert rb"$\quay$: 10.00 ft above $x$" in as_svg(flood_days_plot(days, "$x$", "ft"))
    wave = pd.DataFrame({"period": 100, "hour": [-1, 0, 1], "tide": 1, "level": [2, 3.048, 2]})
    figure = hydrograph_plot(wave, "$x$", "ft")
    assert max(figure.axes[0].lines[0].get_ydata()) == pytest.approx(10)
    assert b"ft above $x$" in as_svg(figure)


def drawn_names(places):
    figure = new_figure(3.9, 2.9)
    axes = figure.subplots()
    stations = [Identity(str(k), f"Harbour no. {k}", *at, False) for k, at in enumerate(places)]
    draw_map(axes, stations, None)
    FigureCanvasAgg(figure).draw()
    return axes.texts


@pytest.mark.parametrize("spread", [0, 0.3])
def test_close_stations_names_are_moved_apart(spread):
    names = drawn_names(np.random.default_rng(0).normal([41.5, -71.3], spread, (8, 2)))
    boxes = [name.get_window_extent() for name in names]
    assert len(boxes) == 8 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_names_that_are_apart_stay_where_they_are():
    assert [name.xyann for name in drawn_names([(44, -66), (47, -59)])] == [(4, 5), (-4, 5)]
